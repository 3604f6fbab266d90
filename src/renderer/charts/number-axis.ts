import type { Range } from '@shared/contract/charts'
import { formatWith, unitOptions, type NumberFormat } from '@shared/number-format'
import type { Ticks } from './time-axis'

/** About `count` round numbers that enclose the range, labelled with just the digits that tell them apart. */
export function numberTicks(
  { from, to }: Range,
  count: number,
  wholeNumbers = false,
  format?: NumberFormat,
): Ticks {
  const size = Math.max(Math.abs(from), Math.abs(to))
  // A flat line, or one that varies only by rounding error, is given some room.
  const room = to - from > size * 1e-12 ? 0 : size * 0.01 || 1
  const [low, high] = [from === 0 ? 0 : from - room, to + room]
  const rough = Math.max((high - low) / count, wholeNumbers ? 1 : 0)
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * ([1, 2, 5].find((factor) => factor * power * 1.3 >= rough) ?? 10)

  const first = Math.floor(low / step)
  const values = Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(15)),
  )
  const unit = unitOptions(format)
  const scale = format?.style === 'percent' ? 100 : 1
  const decimals = Math.max(0, -Math.floor(Math.log10(step * scale) + 1e-9))
  const isExact = format?.style === 'exact'
  // Money is not written with a single decimal.
  const digits = format?.style === 'currency' && decimals === 1 ? 2 : decimals
  const options: Intl.NumberFormatOptions =
    decimals > 10 || size >= 1e15
      ? { notation: 'scientific', maximumSignificantDigits: 15 }
      : (step >= 100_000 && !isExact) || format?.style === 'compact'
        ? { notation: 'compact', maximumSignificantDigits: 15 }
        : { minimumFractionDigits: digits, maximumFractionDigits: digits, useGrouping: !isExact }
  return { values, label: (value) => formatWith({ ...unit, ...options }, value) }
}
