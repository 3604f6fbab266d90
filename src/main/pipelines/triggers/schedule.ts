import { Cron } from 'croner'
import { TarnError } from '@shared/errors'
import { durationMs, type Schedule } from '@shared/pipeline/trigger-schema'

/** The schedule's first time after `since`, or null if it has no more. */
export function nextTime(schedule: Schedule, since: number): number | null {
  if ('every' in schedule) return since + durationMs(schedule.every)
  const cron = new Cron(schedule.cron, { timezone: schedule.timezone, mode: '5-or-6-parts' })
  return cron.nextRun(new Date(since))?.getTime() ?? null
}

/** Refuses a schedule that cannot be read, or that would never run. */
export function checkSchedule(schedule: Schedule): void {
  if ('every' in schedule) return
  const { cron, timezone } = schedule
  if (timezone !== undefined && !isTimeZone(timezone))
    throw new TarnError(`There is no time zone named "${timezone}".`, {
      hint: 'Write one such as Europe/Paris or UTC.',
    })
  const hint = 'Write minute, hour, day of month, month and day of week, such as 30 6 * * 1-5.'
  let next: number | null
  try {
    // Croner would take text with a colon for a single date.
    if (cron.includes(':')) throw new SyntaxError()
    next = nextTime(schedule, Date.now())
  } catch (cause) {
    throw new TarnError(`"${cron}" is not a cron expression.`, { hint }, { cause })
  }
  if (next === null) throw new TarnError(`No date matches the cron expression "${cron}".`, { hint })
}

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en-US', { timeZone })
    return true
  } catch {
    return false
  }
}
