import { literal } from '../../duckdb/quote'
import { isMissingWord, ONLY_MISSING, widen } from './column-types'
import { parseTimestamp } from './parse-timestamp'
import { type DecimalMark, isWrittenNumber, plainNumber, withoutCurrency } from './written-numbers'
import { writtenTimestamp } from './written-times'

/** What a value tells about its column, as bits. Ledgers store them, so their numbers never change. */
export const Clue = {
  /** 1.5 or 1,234,567 */
  point: 1,
  /** 1,5 or 1.234.567 */
  comma: 2,
  /** 1.234 */
  loneDot: 4,
  /** 1,234 */
  loneComma: 8,
  /** 1.234 in a column of whole numbers */
  dotInWhole: 16,
  dayFirst: 32,
  monthFirst: 64,
  eitherOrder: 128,
  /** 24-01-31, which may as well begin with its year */
  shortDashed: 256,
  long: 512,
  double: 1024,
  boolean: 2048,
  date: 4096,
  timestamp: 8192,
  string: 16384,
  missing: 32768,
} as const

export const NOTATION_CLUES = Clue.long - 1

/** SQL for the clues in one text value. Codes such as 007, phone numbers and over-long integers are text. */
export function cluesSql(text: string, expected: string): string {
  const matches = (pattern: string): string =>
    `regexp_full_match(${text}, ${literal(`(?i) *(?:${pattern}) *`)})`
  const inferring = `${expected} = 'unknown'`
  const code = '[^\\d.,]*0\\d[\\d.,]*|\\+\\d[\\d ]{6,}|\\d+e\\d{3,}|(10|172|192)(\\.[12]\\d\\d){3}'
  const version = '\\d\\.\\d\\d?\\.\\d\\d|\\d\\d\\.\\d\\.\\d\\d|\\d\\d? \\d\\d? \\d+'
  const paddedDate = '\\d\\d?\\.\\d\\d?\\.\\d+'
  return `CASE
    WHEN ${expected} = 'time' THEN if(${parseTimestamp(text)} IS NULL, ${timeClues(text)}, 0)
    WHEN ${matches('-?(0|[1-9]\\d{0,17})')} THEN ${Clue.long}
    WHEN ${matches('-?(0|[1-9]\\d*)\\.(\\d\\d?|\\d{4,})')} THEN ${Clue.double | Clue.point}
    WHEN ${matches('-?(0|[1-9]\\d*),(\\d\\d?|\\d{4,})')} THEN ${Clue.double | Clue.comma}
    WHEN NOT regexp_matches(${text}, '\\d') THEN CASE
      WHEN trim(${text}) = '' THEN 0
      WHEN ${matches('nan')} THEN ${Clue.double}
      WHEN ${matches('true|false')} THEN ${Clue.boolean}
      WHEN ${isMissingWord(text)} THEN ${Clue.missing}
      ELSE ${Clue.string} END
    WHEN ${inferring} AND (${matches(version)} OR (${matches(code)} AND NOT ${matches(paddedDate)})) THEN ${Clue.string}
    WHEN ${isWrittenNumber(text, 'point')} THEN CASE
      WHEN NOT ${isWrittenNumber(text, 'comma')} THEN ${Clue.point} | ${numberType(text, 'point')}
      WHEN contains(${text}, ',') THEN ${Clue.loneComma}
      WHEN NOT contains(${withoutCurrency(text)}, '.') THEN ${numberType(text, 'point')}
      WHEN ${expected} = 'whole' AND NOT contains(${text}, '.000') THEN ${Clue.loneDot | Clue.dotInWhole}
      ELSE ${Clue.loneDot} END
    WHEN ${isWrittenNumber(text, 'comma')} THEN ${Clue.comma} | ${numberType(text, 'comma')}
    WHEN ${inferring} AND ${matches('([a-z]{3,9}[.,]* +){0,2}\\d.*|[a-z]{3,9}[-/]\\d.*')} THEN ${timeClues(text)}
    ELSE ${Clue.string}
  END`
}

function numberType(text: string, mark: DecimalMark): string {
  const fraction = literal(`[${mark === 'point' ? '.' : ','}eE]`)
  return `CASE
    WHEN regexp_matches(${withoutCurrency(text)}, ${fraction}) THEN ${Clue.double}
    WHEN TRY_CAST(${plainNumber(text, mark)} AS BIGINT) IS NULL THEN ${Clue.string}
    ELSE ${Clue.long} END`
}

function timeClues(text: string): string {
  const type = `if(regexp_matches(${text}, '(?i):|\\d *[ap]\\.?m\\b|\\d[t _-]\\d{6}|\\d{8}.\\d|[ t_]\\d\\d?\\.\\d\\d(\\.\\d+)?$'), ${Clue.timestamp}, ${Clue.date})`
  const readings = `{d: ${writtenTimestamp(text, 'day-first')}, m: ${writtenTimestamp(text, 'month-first')}}`
  const order = `list_transform([${readings}], lambda reading: CASE
    WHEN reading.d = reading.m THEN 0
    WHEN reading.d <> reading.m THEN ${Clue.eitherOrder}
    WHEN reading.d IS NOT NULL THEN ${Clue.dayFirst}
    WHEN reading.m IS NOT NULL THEN ${Clue.monthFirst} END)[1]`
  const short = `if(regexp_matches(${text}, '^\\s*\\d\\d-\\d\\d-\\d\\d(\\D|$)'), ${Clue.shortDashed}, 0)`
  return `coalesce(${order} | ${type} | ${short}, ${Clue.string})`
}

/** The narrowest type that holds every value of a column with these clues. Null where it has none. */
export function typeFromClues(clues: number, decimal: DecimalMark): string | null {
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
  return types.map(([type, bits]) => (clues & bits ? type : null)).reduce(widen, null)
}
