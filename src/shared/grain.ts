import type { Grain } from './chart-spec'

const DAY = 86_400_000

/** The length of a period. From the month up it is a mean, good for scale and not for arithmetic. */
export const grainMs: Record<Grain, number> = {
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: DAY,
  week: 7 * DAY,
  month: 30.4375 * DAY,
  quarter: 91.3125 * DAY,
  year: 365.25 * DAY,
}
