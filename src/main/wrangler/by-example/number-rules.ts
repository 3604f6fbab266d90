import { type Column, isNumeric } from '@shared/columns'
import { plural } from '@shared/plural'
import { identifier } from '../../duckdb/quote'
import type { Rule, Rules } from './rule'

const PLACES = [1, 2, 3, 4, 5, 6]
const TENS = [1, 2, 3, 4, 5, 6]
const AMOUNT = /^-?[$€£]?(\d+|\d{1,3}(,\d{3})+)(\.\d+)?$/

/** The roundings of a column that holds a number. `value` shows how text writes it. */
export function numberRules(column: Column, value: string): Rules[] {
  const number = reading(column, value)
  if (!number) return []
  const { sql, words, cost } = number
  const whole = (call: string, how: string, extra: number): Rule => ({
    sql: `TRY_CAST(${call} AS BIGINT)`,
    words: `${words} rounded ${how}`,
    cost: cost + extra,
  })
  const wholes = [
    whole(`round(${sql})`, 'to a whole number', 1.2),
    whole(`floor(${sql})`, 'down', 1.6),
    whole(`ceil(${sql})`, 'up', 1.7),
    ...TENS.map((tens) => whole(`round(${sql}, -${tens})`, `to the nearest ${10 ** tens}`, 2)),
  ]
  const rounded = (places: number): Rule => ({
    sql: `round(${sql}, ${places})`,
    words: `${words} rounded to ${plural(places, 'decimal')}`,
    cost: cost + 1.3 + places / 10,
  })
  const fixed = (places: number): Rule => {
    const rule = rounded(places)
    return { ...rule, sql: `TRY_CAST(${rule.sql} AS DECIMAL(38, ${places}))` }
  }
  return [
    {
      typed: [{ ...number, cost: cost + 1 }, ...wholes, ...PLACES.map(rounded)],
      text: [...wholes, ...PLACES.map(fixed)].map((rule) => ({
        ...rule,
        sql: `CAST(${rule.sql} AS VARCHAR)`,
        cost: rule.cost + 0.5,
      })),
    },
  ]
}

function reading({ name, kind }: Column, value: string): Rule | null {
  const column = identifier(name)
  if (isNumeric(kind)) return { sql: column, words: name, cost: 0 }
  // Plain digits are more often a code than an amount, and a DOUBLE would round a long one.
  if (kind !== 'text' || !AMOUNT.test(value) || /^\d+$/.test(value)) return null
  const bare = `TRY_CAST(regexp_replace(${column}, '[$€£,]', '', 'g') AS DOUBLE)`
  // A decimal comma gives null, so that 1,5 is never read as 15.
  const amount = `CASE WHEN NOT regexp_matches(${column}, ',([0-9]{0,2}|[0-9]{4,})([^0-9]|$)|[.].*,') THEN ${bare} END`
  const sql = /[$€£,]/.test(value) ? amount : `TRY_CAST(${column} AS DOUBLE)`
  return { sql, words: `the number in ${name}`, cost: 0.5 }
}
