import { isTemporal, type ColumnKind } from '@shared/columns'

const MOST_BINS = 24
const SECOND = 1000
const DAY = 86_400 * SECOND
const MONTH = 30.44 * DAY
const SHORT_STEPS = [1, 5, 15, 60, 300, 900, 3600, 10_800, 21_600].map((seconds) => seconds * SECOND)
const DAY_STEPS = [DAY, 2 * DAY, 7 * DAY]
const MONTH_STEPS = [1, 3, 6, 12, 24, 60, 120, 600, 1200, 6000]

const plain = new Intl.NumberFormat('en-US', { useGrouping: false, maximumSignificantDigits: 15 })

/**
 * Round values above `min` and up to `max` that divide a histogram, as text that a filter accepts. Times are
 * given in epoch milliseconds. Empty where a double cannot tell the edges apart.
 */
export function binEdges(kind: ColumnKind, min: number, max: number): string[] {
  if (isTemporal(kind)) return timeEdges(kind, min, max)
  const least = Math.max(max / MOST_BINS - min / MOST_BINS, kind === 'integer' ? 1 : 0)
  const power = 10 ** Math.floor(Math.log10(least))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10)
  if (!(Math.max(-min, max) / step < 1e13)) return []
  return multiples(step, min, max)
    .map((edge) => Number(edge.toPrecision(15)))
    .filter((edge) => edge > min && edge <= max)
    .map((edge) => (kind === 'float' ? String(edge) : plain.format(edge)))
}

function timeEdges(kind: ColumnKind, min: number, max: number): string[] {
  if (!(min >= Date.parse('0001-01-01') && max < Date.parse('+010000-01-01'))) return []
  const least = (max - min) / MOST_BINS
  const step = [...(kind === 'date' ? [] : SHORT_STEPS), ...DAY_STEPS].find((step) => step >= least)
  if (step) {
    return multiples(step, min, max).map((edge) =>
      new Date(edge)
        .toISOString()
        .replace('T', ' ')
        .slice(0, step < DAY ? 19 : 10),
    )
  }
  const months = MONTH_STEPS.find((months) => months * MONTH >= least) ?? Infinity
  const monthOf = (time: number): number =>
    new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth()
  const padded = (value: number, digits: number): string => String(value).padStart(digits, '0')
  return multiples(months, monthOf(min), monthOf(max)).map(
    (month) => `${padded(Math.floor(month / 12), 4)}-${padded((month % 12) + 1, 2)}-01`,
  )
}

function multiples(step: number, above: number, upTo: number): number[] {
  const first = Math.floor(above / step) + 1
  return Array.from({ length: Math.floor(upTo / step) - first + 1 }, (_, index) => (first + index) * step)
}
