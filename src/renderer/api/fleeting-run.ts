import type { Run } from '@shared/contract/runs'

const FLEETING_MS = 2000

/** A stream's batch that has only just begun. Showing each one would make every status blink. */
export function isFleeting({ trigger, status, startedAt }: Run): boolean {
  return trigger === 'continuous' && status === 'running' && Date.now() - Date.parse(startedAt) < FLEETING_MS
}
