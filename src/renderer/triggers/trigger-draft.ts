import type { TriggerStatus } from '@shared/contract/triggers'
import type { Trigger } from '@shared/pipeline/trigger-schema'

/** The form's fields as typed. Each kind keeps its own, so that switching kinds loses nothing. */
export interface TriggerDraft {
  kind: 'none' | 'continuous' | 'every' | 'cron' | 'after'
  every: string
  cron: string
  timezone: string
  after: string
  timeout: string
  retries: string
}

export function draftOf({ trigger, timeout, retries }: TriggerStatus, others: string[]): TriggerDraft {
  const blank = {
    every: '15m',
    cron: '0 6 * * *',
    timezone: '',
    after: others[0] ?? '',
    timeout: timeout ?? '',
    retries: String(retries),
  }
  if (trigger === null || trigger === 'continuous') return { ...blank, kind: trigger ?? 'none' }
  if ('cron' in trigger)
    return { ...blank, kind: 'cron', cron: trigger.cron, timezone: trigger.timezone ?? '' }
  return { ...blank, ...trigger, kind: 'every' in trigger ? 'every' : 'after' }
}

export function triggerOf({ kind, every, cron, timezone, after }: TriggerDraft): Trigger | null {
  const triggers: Record<TriggerDraft['kind'], Trigger | null> = {
    none: null,
    continuous: 'continuous',
    every: { every: every.trim() },
    cron: { cron: cron.trim(), ...(timezone.trim() && { timezone: timezone.trim() }) },
    after: { after },
  }
  return triggers[kind]
}
