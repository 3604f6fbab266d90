import type { Grain } from '@shared/chart-spec'
import { isWhole, overlap, shifted, type Span } from '@shared/dashboard/periods'
import { grainMs } from '@shared/grain'

const { hour, day } = grainMs

/** The longest time that each grain suits. */
const SUITED: [Grain, number][] = [
  ['minute', 3 * hour],
  ['hour', 3 * day],
  ['day', 45 * day],
  ['week', 80 * day],
  ['month', 6 * 366 * day],
]

export function grainFor({ start, end }: Span, holdsDates: boolean): Grain {
  const suited = SUITED.find(([grain, most]) => end - start <= most && (!holdsDates || grainMs[grain] >= day))
  return suited?.[0] ?? 'year'
}

export interface Comparison {
  current: Span
  previous: Span
}

/** A span, and the one of its length before it. Whole months go back by months, which differ in length. */
export function withPrevious(current: Span): Comparison {
  const [from, to] = [new Date(current.start), new Date(current.end)]
  const months = (to.getUTCFullYear() - from.getUTCFullYear()) * 12 + to.getUTCMonth() - from.getUTCMonth()
  const start = isWhole(current, 'month')
    ? shifted(current.start, -months, 'month')
    : 2 * current.start - current.end
  return { current, previous: { start, end: current.start } }
}

/**
 * Cuts both spans to the part that the data covers in each: with data up to 12 March, 1–12 March is set against
 * 1–12 February. Null where no such part is left.
 */
export function likeForLike({ current, previous }: Comparison, covered: Span): Comparison | null {
  const skip = Math.max(0, covered.start - previous.start)
  const length = covered.end < current.end ? covered.end - current.start : Infinity
  const cut = (span: Span): Span =>
    overlap([span, { start: span.start + skip, end: span.start + length }]) ?? span
  const both = { current: cut(current), previous: cut(previous) }
  return Object.values(both).every(({ start, end }) => start < end) ? both : null
}
