import type { Grain } from '@shared/chart-spec'
import type { Range } from '@shared/contract/charts'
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

const formatIn = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-US', { ...options, timeZone: 'UTC' })
const monthName = formatIn({ month: 'short' })
const monthAndDay = formatIn({ month: 'short', day: 'numeric' })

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

/** A tick that begins a larger unit is named for it: midnight for its day, January for its year. */
function tickLabel(at: number, step: number): string {
  const date = new Date(at)
  if (step >= month) return date.getUTCMonth() === 0 ? String(date.getUTCFullYear()) : monthName.format(at)
  if (at % day === 0) return monthAndDay.format(at)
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
