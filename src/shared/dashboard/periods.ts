import type { Grain } from '../chart-spec'
import { grainMs } from '../grain'

// Every time here is a reading of the page's wall clock, held as the epoch milliseconds at which a clock in UTC
// would show it. So each day is 24 hours long, and only DuckDB knows about zones.

/** Includes its start and not its end. */
export interface Span {
  start: number
  end: number
}

const MONTHS: Partial<Record<Grain, number>> = { month: 1, quarter: 3, year: 12 }
const FIRST_MONDAY = 4 * grainMs.day

export function startOf(at: number, grain: Grain): number {
  const months = MONTHS[grain]
  if (!months) {
    const origin = grain === 'week' ? FIRST_MONDAY : 0
    return Math.floor((at - origin) / grainMs[grain]) * grainMs[grain] + origin
  }
  const date = new Date(startOf(at, 'day'))
  return date.setUTCMonth(date.getUTCMonth() - (date.getUTCMonth() % months), 1)
}

/** A day that the other month lacks becomes that month's end: a month before 30 March is 1 March at 00:00. */
export function shifted(at: number, count: number, grain: Grain): number {
  const months = MONTHS[grain]
  if (!months) return at + count * grainMs[grain]
  const first = startOf(at, 'month')
  const later = (by: number): number => new Date(first).setUTCMonth(new Date(first).getUTCMonth() + by)
  return Math.min(later(count * months) + (at - first), later(count * months + 1))
}

export function periodAt(at: number, grain: Grain): Span {
  const start = startOf(at, grain)
  return { start, end: shifted(start, 1, grain) }
}

/** The whole periods that a span touches. */
export function widened({ start, end }: Span, grain: Grain): Span {
  return { start: startOf(start, grain), end: periodAt(end - 1, grain).end }
}

export function isWhole({ start, end }: Span, grain: Grain): boolean {
  return startOf(start, grain) === start && startOf(end, grain) === end
}

/** Empty, with its end at its start, where they do not all meet. Null for no spans. */
export function overlap(spans: readonly Span[]): Span | null {
  if (spans.length === 0) return null
  const start = Math.max(...spans.map((span) => span.start))
  return { start, end: Math.max(start, Math.min(...spans.map((span) => span.end))) }
}

export function dayText(at: number): string {
  return new Date(at).toISOString().slice(0, 10)
}

/** As the grid writes a time. */
export function timeText(at: number): string {
  return new Date(at)
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '')
}

/** Made when first used, as loading the calendar would slow the start of every command. */
function formatOf(options: Intl.DateTimeFormatOptions): () => Intl.DateTimeFormat {
  let format: Intl.DateTimeFormat | undefined
  return () => (format ??= new Intl.DateTimeFormat('en-US', { ...options, timeZone: 'UTC' }))
}
const months = formatOf({ month: 'short', year: 'numeric' })
const days = formatOf({ month: 'short', day: 'numeric', year: 'numeric' })

/** "2024", "Q1 2024", "Mar 2024", "Mar 1 – 12, 2024" or "Mar 12, 2024 09:30 – 11:00". */
export function spanLabel(span: Span): string {
  const { start, end } = span
  const date = new Date(start)
  const range = (format: Intl.DateTimeFormat): string =>
    format.formatRange(start, end - 1).replace(/\s/g, ' ')
  const isOne = (grain: Grain): boolean => isWhole(span, grain) && shifted(start, 1, grain) === end
  if (end <= start) return 'no time'
  if (isOne('year')) return String(date.getUTCFullYear())
  if (isOne('quarter')) return `Q${date.getUTCMonth() / 3 + 1} ${date.getUTCFullYear()}`
  if (isWhole(span, 'month')) return range(months())
  if (isWhole(span, 'day')) return range(days())

  const clock = (at: number): string => timeText(at).slice(11, isWhole(span, 'minute') ? 16 : undefined)
  const from = `${days().format(start)} ${clock(start)}`
  if (isOne('minute') || isOne('second') || end - start === 1) return from
  return `${from} – ${dayText(start) === dayText(end - 1) ? '' : `${days().format(end)} `}${clock(end)}`
}

/** Two labels for reading side by side, without the year or the day that they share. */
export function pairedLabels(current: Span, previous: Span): [string, string] {
  const share = (grain: Grain): boolean => startOf(previous.start, grain) === startOf(current.end - 1, grain)
  const [now, before] = [spanLabel(current), spanLabel(previous)]
  if (!share('year')) return [now, before]
  const common = share('day')
    ? `${days().format(current.start)} `
    : new RegExp(`,? ${new Date(current.start).getUTCFullYear()}\\b`, 'g')
  // A month alone is too short a name to stand without its year.
  return [isWhole(current, 'month') ? now : now.replace(common, ''), before.replace(common, '')]
}
