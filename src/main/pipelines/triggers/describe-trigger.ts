import cronstrue from 'cronstrue'
import type { TriggerPreview } from '@shared/contract/triggers'
import { durationInWords, isSchedule, type Trigger } from '@shared/pipeline/trigger-schema'
import { checkSchedule, nextTime } from './schedule'

const PREVIEWED_RUNS = 3

export function describeTrigger(trigger: Trigger | null): string {
  if (trigger === null) return 'Only when you run it'
  if (trigger === 'continuous') return 'Whenever new data arrives'
  if ('after' in trigger) return `After ${trigger.after} succeeds`
  if ('every' in trigger) return `Every ${durationInWords(trigger.every).replace(/^1 /, '')}`
  return `${cronInWords(trigger.cron)}${trigger.timezone ? ` (${trigger.timezone})` : ''}`
}

export function previewTrigger(trigger: Trigger, now: number): TriggerPreview {
  const nextRuns: string[] = []
  if (isSchedule(trigger) && 'cron' in trigger) {
    checkSchedule(trigger)
    let time = nextTime(trigger, now)
    for (; time !== null && nextRuns.length < PREVIEWED_RUNS; time = nextTime(trigger, time))
      nextRuns.push(new Date(time).toISOString())
  }
  return { description: describeTrigger(trigger), nextRuns }
}

function cronInWords(cron: string): string {
  try {
    // Alone, "At 06:00" reads as once.
    return cronstrue.toString(cron, { use24HourTimeFormat: true }).replace(/^At [\d:]+$/, '$& every day')
  } catch {
    // Croner reads a few forms that cronstrue has no words for.
    return `On the schedule ${cron}`
  }
}
