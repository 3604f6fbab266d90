import type { Grain } from '@shared/chart-spec'
import type { ChartPoint, Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'

const { second, minute, hour, day, week, month } = grainMs
const FIRST_MONDAY = 4 * day

const times = (unit: number, counts: number[]): number[] => counts.map((count) => count * unit)
const STEPS = [
  ...times(1, [1, 5, 20, 100, 200, 500]),
  ...times(second, [1, 2, 5, 10, 15, 30]),
  ...times(minute, [1, 2, 5, 10, 15, 30]),
  ...times(hour, [1, 2, 3, 6, 12]),
  ...times(day, [1, 2, 7, 14]),
  ...times(month, [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000]),
]

// Written out, since labels are English and UTC whatever the machine's settings.
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']
const monthName = (at: number): string => MONTHS[new Date(at).getUTCMonth()] ?? ''

export function monthLabel(at: number): string {
  return `${monthName(at)} ${new Date(at).getUTCFullYear()}`
}

const dayLabel = (at: number): string => `${monthName(at)} ${new Date(at).getUTCDate()}`

export interface Ticks {
  values: number[]
  label: (value: number) => string
}

/** About `count` round times in UTC, no closer than the grain. */
export function timeTicks({ from, to }: Range, count: number, grain: Grain | null): Ticks {
  const least = Math.max((to - from) / count, grain ? grainMs[grain] : 0)
  const step = STEPS.find((candidate) => candidate >= least) ?? least
  const values: number[] = []
  if (step < month) {
    const origin = step >= week ? FIRST_MONDAY : 0
    for (let at = Math.ceil((from - origin) / step) * step + origin; at <= to; at += step) values.push(at)
  } else {
    const months = Math.round(step / month)
    const start = Math.floor((new Date(from).getUTCFullYear() * 12) / months) * months - 1970 * 12
    for (let index = start; Date.UTC(1970, index) <= to; index += months) values.push(Date.UTC(1970, index))
  }
  return { values: values.filter((at) => at >= from), label: (at) => tickLabel(at, step) }
}

/**
 * For an axis of slots, which has no room for empty periods. A tick is the first point of a round period, and the
 * first of a day is named for the day. Days come before hours where two labels would meet.
 */
export function gaplessTicks(points: readonly ChartPoint[], count: number, grain: Grain | null): Ticks {
  const least = ((points.at(-1)?.slot ?? 0) / count) * 0.7
  const startsOf = (step: number): ChartPoint[] =>
    points.filter(
      ({ x }, index) => periodOf(Number(x), step) !== periodOf(Number(points[index - 1]?.x), step),
    )
  const steps = STEPS.filter((candidate) => candidate >= (grain ? grainMs[grain] : 0))
  const step = steps.find((candidate) => startsOf(candidate).length <= count + 1) ?? grainMs.year
  const days = new Set(step < day ? startsOf(day) : [])
  const labels = new Map<number, string>()
  // The first point is seldom a round one, so it yields to the others of its kind.
  const [opening, ...others] = startsOf(step)
  const starts = opening ? [...others, opening] : []
  for (const point of starts.sort((a, b) => Number(days.has(b)) - Number(days.has(a)))) {
    const [at, slot] = [Number(point.x), point.slot ?? 0]
    if ([...labels.keys()].some((taken) => Math.abs(taken - slot) < least)) continue
    labels.set(slot, days.has(point) || (step >= day && step < month) ? dayLabel(at) : tickLabel(at, step))
  }
  const ticked = points.filter(({ slot = 0 }) => labels.has(slot))
  // Ticks side by side may be years apart, which the names of their days would hide.
  for (const [index, { x, slot = 0 }] of ticked.entries()) {
    if (Number(x) - Number(ticked[index - 1]?.x) > grainMs.year)
      labels.set(slot, formatTime(Number(x), 'year'))
  }
  return { values: ticked.map(({ slot = 0 }) => slot), label: (slot) => labels.get(slot) ?? '' }
}

/** A number that times share while they lie in the same round period. */
function periodOf(at: number, step: number): number {
  if (step < month) return Math.floor((at - (step >= week ? FIRST_MONDAY : 0)) / step)
  const date = new Date(at)
  return Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / Math.round(step / month))
}

/** A tick that begins a larger unit is named for it: midnight for its day, January for its year. */
function tickLabel(at: number, step: number): string {
  const date = new Date(at)
  if (step >= month) return date.getUTCMonth() === 0 ? String(date.getUTCFullYear()) : monthName(at)
  if (at % day === 0) return dayLabel(at)
  return date.toISOString().slice(11, step >= minute ? 16 : step >= second ? 19 : 23)
}

const isoLength: Record<Grain, number> = {
  second: 19,
  minute: 16,
  hour: 16,
  day: 10,
  week: 10,
  month: 7,
  quarter: 7,
  year: 4,
}

/** A time as the grid writes it, to the precision of its grain. */
export function formatTime(at: number, grain: Grain | null): string {
  const text = new Date(at).toISOString().replace('T', ' ').slice(0, -1)
  return grain ? text.slice(0, isoLength[grain]) : text.replace(/( 00:00:00)?\.000$/, '')
}
