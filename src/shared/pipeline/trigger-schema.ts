import { z } from 'zod'
import { plural } from '../plural'

const UNITS = {
  s: { name: 'second', ms: 1000 },
  m: { name: 'minute', ms: 60_000 },
  h: { name: 'hour', ms: 3_600_000 },
  d: { name: 'day', ms: 86_400_000 },
}
const DURATION_FORM = 'Write a whole number and s, m, h or d, such as 15m'
export const MAX_RETRIES = 10

export const durationSchema = z.string(DURATION_FORM).regex(/^[1-9]\d{0,4}[smhd]$/, DURATION_FORM)

const RETRIES_FORM = `Write a whole number from 0 to ${MAX_RETRIES}`
export const retriesSchema = z.int(RETRIES_FORM).min(0, RETRIES_FORM).max(MAX_RETRIES, RETRIES_FORM)

export const triggerSchema = z.union(
  [
    z.literal('continuous'),
    z.strictObject({
      cron: z.string().describe('Five fields, or six with seconds in front. Write it in quotes.'),
      timezone: z.string().optional().describe("Such as Europe/Paris. The default is the computer's."),
    }),
    z.strictObject({ every: durationSchema.describe('The time between the starts of runs, such as 15m.') }),
    z.strictObject({
      after: z.string().min(1, 'Name a pipeline').describe('Runs each time this pipeline succeeds.'),
    }),
  ],
  "Write continuous, or one of { every: 15m }, { cron: '0 6 * * *' } and { after: PIPELINE }",
)

export type Trigger = z.infer<typeof triggerSchema>
export type Schedule = Extract<Trigger, { cron: string } | { every: string }>

export function isSchedule(trigger: Trigger | null): trigger is Schedule {
  return trigger !== null && trigger !== 'continuous' && !('after' in trigger)
}

/** The name of the pipeline that the trigger follows, as it is written. */
export function followedName(trigger: Trigger | null | undefined): string | null {
  return typeof trigger === 'object' && trigger !== null && 'after' in trigger ? trigger.after : null
}

export function durationMs(duration: string): number {
  return parseInt(duration) * unitOf(duration).ms
}

export function durationInWords(duration: string): string {
  return plural(parseInt(duration), unitOf(duration).name)
}

function unitOf(duration: string): { name: string; ms: number } {
  return UNITS[duration.slice(-1) as keyof typeof UNITS]
}
