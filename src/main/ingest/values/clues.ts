import type { DecimalMark } from './written-numbers'

/** What a value tells about its column, as bits. Ledgers store them, so their numbers never change. */
export const Clue = {
  /** 1.5 or 1,234,567 */
  point: 1 << 0,
  /** 1,5 or 1.234.567 */
  comma: 1 << 1,
  /** 1.234 */
  loneDot: 1 << 2,
  /** 1,234 */
  loneComma: 1 << 3,
  /** 1.234 in a column of whole numbers */
  dotInWhole: 1 << 4,
  dayFirst: 1 << 5,
  monthFirst: 1 << 6,
  eitherOrder: 1 << 7,
  /** 24-01-31, which may as well begin with its year */
  shortDashed: 1 << 8,

  long: 1 << 9,
  double: 1 << 10,
  boolean: 1 << 11,
  date: 1 << 12,
  timestamp: 1 << 13,
  string: 1 << 14,
  missing: 1 << 15,

  /** 007 or 12E3: a number, but more likely a name for something */
  code: 1 << 16,
  /** More digits than a double holds */
  inexact: 1 << 17,
  /** A whole number from 9e15 up, where doubles begin to skip some */
  wide: 1 << 18,
  /** 1.5 in a column of whole numbers */
  fraction: 1 << 19,
  percent: 1 << 20,
  /** A number that is no percentage */
  notPercent: 1 << 21,
  /** 12B, which may as well be a seat */
  scaled: 1 << 22,
  /** 1.2B or $12B */
  surelyScaled: 1 << 23,
  currency: 1 << 24,

  /** A time with digits past the microsecond */
  nanoseconds: 1 << 25,
  /** A time with an offset, or an epoch */
  zoned: 1 << 26,
  unzoned: 1 << 27,
  /** A time other than midnight in a column of dates */
  timeOfDay: 1 << 28,
  /** A time that the clocks of the source's zone skipped or showed twice */
  clockChange: 1 << 29,
} as const

export const NOTATION_CLUES = Clue.long - 1

/** What a column is known to hold. An extra column's values have yet to tell. */
export type Expected = 'whole' | 'number' | 'date' | 'time' | 'unknown'

export function hasAll(clues: number, wanted: number): boolean {
  return (clues & wanted) === wanted
}

export function unionOf(items: Iterable<{ clues: number }>): number {
  let all = 0
  for (const { clues } of items) all |= clues
  return all
}

// Three stand-ins for types, which `finalType` replaces once all the files of a table have been surveyed.

/** Of a column that holds only words such as NA: text, unless other values turn up. */
const ONLY_MISSING = 'missing'
/** Of whole numbers that a double would round. */
export const WIDE_LONG = 'widelong'
/** Of numbers that a double would round. Their digits must be counted to give the real type. */
export const SOME_DECIMAL = 'decimal'

/** The narrowest type that holds every value of a column with these clues exactly. Null where it has none. */
export function typeFromClues(clues: number, decimal: DecimalMark): string | null {
  const isScaledCode = clues & Clue.scaled && !(clues & Clue.surelyScaled)
  if (clues & Clue.code || isScaledCode || hasAll(clues, Clue.percent | Clue.notPercent)) return 'string'
  const [fraction, grouped] =
    decimal === 'point' ? [Clue.loneDot, Clue.loneComma] : [Clue.loneComma, Clue.loneDot]
  const types: [string, number][] = [
    ['long', Clue.long | grouped],
    ['double', Clue.double | fraction],
    ['boolean', Clue.boolean],
    ['date', Clue.date],
    ['timestamp', Clue.timestamp],
    ['string', Clue.string],
    [ONLY_MISSING, Clue.missing],
  ]
  const type = types.map(([name, bits]) => (clues & bits ? name : null)).reduce(widen, null)
  if (type === 'double' && clues & (Clue.inexact | Clue.wide)) return SOME_DECIMAL
  return type === 'long' && clues & Clue.wide ? WIDE_LONG : type
}

const WIDER: Record<string, string> = {
  'double long': 'double',
  [`long ${WIDE_LONG}`]: WIDE_LONG,
  'date timestamp': 'timestamp',
}

/** The narrowest type that holds the values of both. Null stands for a column with no values. */
export function widen(a: string | null, b: string | null): string | null {
  if (a === null || b === null || a === b) return a ?? b
  if (a === ONLY_MISSING || b === ONLY_MISSING) return a === ONLY_MISSING ? b : a
  return WIDER[[a, b].sort().join(' ')] ?? 'string'
}

export function finalType(type: string | null): string | null {
  if (type === ONLY_MISSING) return 'string'
  return type === WIDE_LONG ? 'long' : type
}
