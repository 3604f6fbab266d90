import { literal } from '../../duckdb/quote'
import { looseName } from '../formats/field-names'
import type { Cell, Field } from '../model'

// resources/spark/runtime/date_and_time.py restates this for the exported job.

/** 21:00, 21.00.00, 9:30 PM, 9 pm or 09:30:00Z. A decimal hour such as 9.5 is none of these. */
const WRITTEN_CLOCK = '(?i)\\d\\d?(?:[:.]\\d\\d(?:[^/\\d][^/]*)?| ?[ap]\\.?m\\.?)'
/** An hour, HHMM or HHMMSS, perhaps without its leading zero. */
const DIGIT_CLOCK = '\\d{1,6}'
/** As spreadsheets and pandas write a date. */
const MIDNIGHT = '[T ]00:00(?::00(?:\\.0+)?)?$'
/** A clock, or an epoch. */
const OWN_TIME = ':|\\d{9}'

/**
 * A date and a time of day as one text, row by row. A date that has a time of its own stays as it is, and `whole`
 * serves where there is nothing to join. A time that is no time of day is passed on, so that its row is rejected.
 */
export function joinedDateAndTime({ date, time }: { date: Field; time: Field }, whole: Cell): Cell {
  const written = `trim(${date.cell.sql}::VARCHAR)`
  // Under a header such as "timestamp", midnight is a real time.
  const day = /time|^dt/.test(looseName(date.name))
    ? written
    : `regexp_replace(${written}, ${literal(MIDNIGHT)}, '')`
  const clock = `trim(${time.cell.sql}::VARCHAR)`
  const hasOwnTime = `regexp_matches(${day}, ${literal(OWN_TIME)})`
  const digits = `rpad(lpad(${clock}, ((strlen(${clock}) + 1) // 2 * 2)::INTEGER, '0'), 6, '0')`
  const isDigits = `regexp_full_match(${clock}, ${literal(DIGIT_CLOCK)})`
  const isClock = `(${isDigits} OR (regexp_full_match(${clock}, ${literal(WRITTEN_CLOCK)}) AND NOT regexp_matches(${clock}, '^\\d+\\.\\d+\\.\\d{4}')))`
  return {
    type: 'string',
    sql: `(CASE
      WHEN coalesce(${day}, '') = '' OR coalesce(${clock}, '') = '' THEN ${whole.sql}::VARCHAR
      WHEN ${hasOwnTime} THEN if(${isClock}, ${day}, ${whole.sql}::VARCHAR)
      WHEN ${isDigits} THEN ${day} || ' ' || regexp_replace(${digits}, '(..)(..)(..)', '\\1:\\2:\\3')
      WHEN ${isClock} THEN ${day} || ' ' || ${clock}
      ELSE ${clock} END)`,
  }
}
