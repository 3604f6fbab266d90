import { z } from 'zod'
import { isAmount } from './column-roles'
import { isNumeric, type Column } from './columns'

// How numbers are shown. Values arrive as exact text and are never changed: this is for the eye alone.
// Whatever the format, a value that is not zero is never shown as zero.

export const numberStyles = ['auto', 'exact', 'currency', 'percent', 'compact'] as const

/** A style's name alone, or the style with its settings. Parsing a parsed format changes nothing. */
export const numberFormatSchema = z.union([
  z.enum(numberStyles).transform((style): NumberFormat => ({ style })),
  z.strictObject({
    style: z.enum(numberStyles).default('auto'),
    currency: z
      .string()
      .regex(/^[A-Z]{3}$/, 'Write a currency as three capitals, such as EUR.')
      .optional()
      .describe('Such as EUR. The default is USD.'),
    decimals: z.int().min(0).max(12).optional(),
  }),
])

export interface NumberFormat {
  style: (typeof numberStyles)[number]
  currency?: string
  decimals?: number
}

export const DEFAULT_CURRENCY = 'USD'

/** A double holds 15 digits truly. Sums wear away the last two. */
const TRUE_DIGITS = 15
const TRUSTED_DIGITS = 13
/** A longer fraction is the result of a division, rather than something that was measured. */
const WRITTEN_DECIMALS = 8
const SMALL_VALUE_DIGITS = 4

const formatters = new Map<string, Intl.NumberFormat>()

/** Making a formatter takes far longer than using one. Text is formatted without passing through a double. */
export function formatWith(options: Intl.NumberFormatOptions, value: string | number): string {
  const key = JSON.stringify(options)
  const formatter = formatters.get(key) ?? new Intl.NumberFormat('en-US', options)
  formatters.set(key, formatter)
  return formatter.format(value as number)
}

/** The sign of a currency or a percentage, without any rounding. */
export function unitOptions(format: NumberFormat | undefined): Intl.NumberFormatOptions {
  if (format?.style === 'percent') return { style: 'percent' }
  if (format?.style !== 'currency') return {}
  return { style: 'currency', currency: format.currency ?? DEFAULT_CURRENCY }
}

export function formatNumber(value: string | number, format: NumberFormat = { style: 'auto' }): string {
  const text = String(value)
  const { style, decimals } = format
  if (style === 'exact' || !Number.isFinite(Number(text))) return text
  if (style === 'auto' && decimals === undefined) return automatic(text)

  const unit = unitOptions(format)
  const rounding: Intl.NumberFormatOptions =
    decimals !== undefined
      ? { minimumFractionDigits: decimals, maximumFractionDigits: decimals }
      : style === 'compact'
        ? { maximumSignificantDigits: 3 }
        : style === 'percent'
          ? { maximumFractionDigits: 1 }
          : {}
  const shown = formatWith({ ...unit, ...rounding, notation: style === 'compact' ? style : undefined }, text)
  return /[1-9]/.test(shown) || Number(text) === 0 ? shown : small(text, unit)
}

/** A sum is most often of money, where 16,405.2 looks wrong. This gives a lone decimal its zero. */
export function formatSum(value: string, format: NumberFormat = { style: 'auto' }): string {
  const shown = formatNumber(value, format)
  return format.style === 'auto' && format.decimals === undefined ? shown.replace(/\.\d$/, '$&0') : shown
}

/** Every true digit of a value, without the run of nines or zeros that adding doubles leaves: 0.3 for 0.30000000000000004. */
export function withoutNoise(text: string): string {
  const value = Number(text)
  // Other text, such as a wide decimal's, is no double.
  if (String(value) !== text || Number.isInteger(value) || isShort(text)) return text
  const digits = Math.abs(value) < 1e9 ? TRUSTED_DIGITS : TRUE_DIGITS
  const rounded = Number(value.toPrecision(digits))
  return rounded === Number(value.toPrecision(digits - 2)) ? String(rounded) : text
}

/** For figures that stand in a column. They get the same number of decimals, so that their digits line up. */
export function alignedFormatter(
  cells: readonly string[],
  isSum: boolean,
  format: NumberFormat = { style: 'auto' },
): (cell: string) => string {
  const shown = cells.map((cell) => (isSum ? formatSum : formatNumber)(cell))
  if (format.style !== 'auto' || format.decimals !== undefined || shown.some((text) => text.includes('E')))
    return (cell) => formatNumber(cell, format)
  const isSmall = (cell: string): boolean => Number(cell) !== 0 && Math.abs(Number(cell)) < 1
  const decimals = Math.max(0, ...shown.map((text) => text.split('.')[1]?.length ?? 0))
  // One tiny price must not give eight decimals to the large ones beside it.
  const isShared = cells.some(isSmall) && decimals <= SMALL_VALUE_DIGITS
  const ofLarge = isShared ? decimals : Math.min(decimals, 2)
  return (cell) => formatNumber(cell, { style: 'auto', decimals: isSmall(cell) ? decimals : ofLarge })
}

/** As written where that is short. Otherwise without the noise of binary fractions, and rounded if still long. */
function automatic(text: string): string {
  const size = Math.abs(Number(text))
  const plain = text.replace(/\.0$/, '')
  if (/^-?\d+$/.test(plain) || isShort(plain)) return groupDigits(plain)
  if (size >= 1e15 && /e/i.test(text)) return scientific(text, {})
  const cleaned = String(Number(Number(text).toPrecision(TRUSTED_DIGITS)))
  // From a billion up, cleaning would take away cents.
  if (size < 1e9 && isShort(cleaned)) return groupDigits(cleaned)
  return size < 10 ? small(text, {}) : formatWith({ maximumFractionDigits: 2 }, text)
}

function isShort(text: string): boolean {
  const [, whole, fraction = ''] = /^-?(\d+)(?:\.(\d+))?$/.exec(text) ?? []
  return (
    whole !== undefined && fraction.length <= WRITTEN_DECIMALS && (whole + fraction).length <= TRUE_DIGITS
  )
}

function small(text: string, unit: Intl.NumberFormatOptions): string {
  const size = Math.abs(Number(text))
  if (size > 0 && size < 10 ** -WRITTEN_DECIMALS) return scientific(text, unit)
  return formatWith({ ...unit, maximumSignificantDigits: SMALL_VALUE_DIGITS }, text)
}

function scientific(text: string, unit: Intl.NumberFormatOptions): string {
  return formatWith({ ...unit, notation: 'scientific', maximumSignificantDigits: SMALL_VALUE_DIGITS }, text)
}

function groupDigits(text: string): string {
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','))
}

/** A value of a table's column, as a grid shows it. */
export function formatCell(text: string, column: Column, format?: NumberFormat): string {
  if (!isNumeric(column.kind)) return text
  if (format && (format.style !== 'auto' || format.decimals !== undefined)) return formatNumber(text, format)
  if (!isAmount(column)) return text
  // A decimal has no noise to remove, and a whole float keeps the ".0" that tells it from an integer.
  return column.kind !== 'float' || /^-?\d+\.0$/.test(text) ? groupDigits(text) : formatNumber(text)
}
