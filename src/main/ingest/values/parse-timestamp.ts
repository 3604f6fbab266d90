import { literal } from '../../duckdb/quote'

const DATE = '\\d{4}-\\d\\d?-\\d\\d?'
const TIME = '\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?'
const PLAIN = `${DATE}(?:[T ]${TIME})?`
const ZONED = `^\\s*(${DATE}[T ]${TIME}) ?(?:Z|UTC|GMT|([+-])([01]\\d):?([0-5]\\d)?(?: [A-Z]{3,5})?)\\s*$`
/** 20240131, 202401310930 and 20240131093000, which as epochs would land in 1970, 1976 and 2611. */
const COMPACT_DATE = '(?:19|20)\\d\\d[01]\\d[0-3]\\d(?:\\d{4}|\\d{6})?'

/**
 * SQL that reads ISO text or an epoch as a plain TIMESTAMP in UTC, or gives null. A cast alone would drop a
 * zone's offset and take 01-02-03 for the year 1; one through TIMESTAMPTZ is slow. The first case spares the
 * commonest forms any pattern matching.
 */
export function parseTimestamp(text: string): string {
  const matches = (pattern: string): string =>
    `regexp_full_match(${text}, ${literal(`\\s*(?:${pattern})\\s*`)})`
  const group = (index: number): string => `regexp_extract(${text}, ${literal(ZONED)}, ${index})`
  const offset = `(${group(2)} || '1')::INTEGER * (('0' || ${group(3)})::INTEGER * 60 + ('0' || ${group(4)})::INTEGER)`
  const withoutOffset = `(strlen(${text}) = 19 AND instr(${text}, ':') = 14) OR suffix(${text}, 'Z')
    OR (instr(${text}, '.') = 20 AND TRY_CAST(substr(${text}, 21) AS UINTEGER) IS NOT NULL)`
  return `coalesce(
    CASE
      WHEN instr(${text}, '-') = 5 THEN CASE WHEN ${withoutOffset} THEN TRY_CAST(${text} AS TIMESTAMP) END
      WHEN regexp_full_match(${text}, '\\d{10}|\\d{13}|\\d{16,18}') THEN ${timestampFromEpoch(`${text}::BIGINT`)}
    END,
    CASE
      WHEN ${matches(PLAIN)} THEN TRY_CAST(trim(${text}) AS TIMESTAMP)
      WHEN ${matches(COMPACT_DATE)} THEN NULL
      WHEN ${matches('-?\\d+')} THEN ${timestampFromEpoch(`TRY_CAST(${text} AS BIGINT)`)}
      WHEN ${matches('-?\\d+(?:\\.\\d*)?(?:[eE]\\+?\\d+)?')} THEN ${timestampFromEpoch(`TRY_CAST(${text} AS DECIMAL(28, 9))`)}
      ELSE TRY_CAST(${group(1)} AS TIMESTAMP) - to_minutes(${offset})
    END)`
}

/** SQL that is true where the text of a time has digits past the microsecond that are not 0. */
export function hasNanoseconds(text: string): string {
  const fractions = [
    '[:.]\\d\\d?[.,]\\d{6}',
    '^\\s*-?\\d{1,11}\\.\\d{6}',
    '^\\s*-?\\d{12,14}[.,]\\d{3}',
    '^\\s*-?\\d{15,17}\\.',
  ]
  const pattern = `(?:${fractions.join('|')})\\d*[1-9]\\d*(?:[^\\deE]|$)|^\\s*-?\\d{15,}(?:[1-9]\\d\\d|[1-9]\\d|[1-9])\\s*$`
  return `(regexp_matches(${text}, ${literal(pattern)}) AND NOT regexp_full_match(${text}, '\\s*-?\\d{1,17}\\s*'))`
}

/** SQL that is true where a whole number has the size of a compact date. */
export function mayBeCompactDate(number: string): string {
  const ranges = [6, 10, 12].map((zeros) => `${number} BETWEEN ${19 * 10 ** zeros} AND ${21 * 10 ** zeros}`)
  return `(${ranges.join(' OR ')})`
}

/**
 * The unit follows from the size: seconds reach the year 5138, and finer units begin in 1973. A number that is far
 * more often a part of a calendar than a time before 1971 gives null: a year, a spreadsheet's day number, a month such
 * as 202401, or a date such as 31012024.
 */
export function timestampFromEpoch(epoch: string): string {
  const within = (limit: number): string =>
    `${epoch} BETWEEN -${10n ** BigInt(limit) - 1n} AND ${10n ** BigInt(limit) - 1n}`
  return `make_timestamp(CASE
    WHEN ${epoch} >= 10000 AND ${epoch} < 1000000 THEN NULL
    WHEN ${epoch} < 31130000 AND ${epoch} % 10000 BETWEEN 1900 AND 2099 THEN NULL
    WHEN ${within(11)} THEN (${epoch} * 1000000)::BIGINT
    WHEN ${within(14)} THEN (${epoch} * 1000)::BIGINT
    WHEN ${within(17)} THEN ${epoch}::BIGINT
    ELSE TRY_CAST(${epoch} AS BIGINT) // 1000
  END)`
}
