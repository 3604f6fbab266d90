import { literal } from '../duckdb/quote'
import { parseTimestamp, timestampFromEpoch } from './parse-timestamp'
import type { Cell } from './reader'

interface ColumnType {
  duckdb: string
  /** Completes "… is not". */
  noun: string
  /** SQL that gives null for text that is not exactly a value of the type. */
  parse: (text: string) => string
}

// DuckDB's own casts would round 1.5, and take 1_000 and 0x10 for numbers.
const parseDouble = (text: string): string =>
  `CASE WHEN NOT contains(${text}, '_') THEN TRY_CAST(${text} AS DOUBLE) END`

function integerType(duckdb: string, noun: string): ColumnType {
  const parse = (text: string): string => `CASE
    WHEN regexp_full_match(${text}, '\\s*[+-]?\\d+(\\.0*)?\\s*') THEN TRY_CAST(${text} AS ${duckdb})
    WHEN ${parseDouble(text)} % 1 = 0 AND abs(${parseDouble(text)}) < 9e15 THEN TRY_CAST(${parseDouble(text)} AS ${duckdb})
  END`
  return { duckdb, noun, parse }
}

function decimalType(type: string): ColumnType {
  const parse = (text: string): string => {
    const value = `TRY_CAST(${text} AS ${type})`
    return `CASE WHEN ${value}::VARCHAR::DOUBLE = ${parseDouble(text)} THEN ${value} END`
  }
  return { duckdb: type.toUpperCase(), noun: `a number that fits ${type}`, parse }
}

const plainTypes: Record<string, ColumnType> = {
  string: { duckdb: 'VARCHAR', noun: 'text', parse: (text) => text },
  boolean: {
    duckdb: 'BOOLEAN',
    noun: 'true or false',
    parse: (text) => `TRY_CAST(trim(${text}) AS BOOLEAN)`,
  },
  int: integerType('INTEGER', 'a 32-bit whole number'),
  long: integerType('BIGINT', 'a whole number'),
  double: { duckdb: 'DOUBLE', noun: 'a number', parse: parseDouble },
  date: {
    duckdb: 'DATE',
    noun: 'a date such as 2024-01-31',
    parse: (text) => `(${parseTimestamp(text)})::DATE`,
  },
  timestamp: {
    duckdb: 'TIMESTAMP',
    noun: 'a time such as 2024-01-31 09:30:00, or an epoch',
    parse: parseTimestamp,
  },
}

function columnType(type: string): ColumnType {
  return plainTypes[type] ?? decimalType(type)
}

export function duckdbType(type: string): string {
  return columnType(type).duckdb
}

/** SQL for the cell as a value of `type`: null where it is empty or cannot be read as one. */
export function convert(cell: Cell, type: string): string {
  if (cell.type === type) return cell.sql
  if (cell.type === 'long' && type === 'timestamp') return timestampFromEpoch(cell.sql)
  return columnType(type).parse(`${cell.sql}::VARCHAR`)
}

/** SQL that is true where a cell holds more than white space. */
export function isFilled(cell: Cell): string {
  return `trim(${cell.sql}::VARCHAR) <> ''`
}

/** SQL for the reason that a cell does not fit its column. */
export function misfitReason(column: string, cell: Cell, type: string): string {
  const rest = `" is not ${columnType(type).noun}.`
  return `${literal(`${column}: "`)} || left(${cell.sql}::VARCHAR, 100) || ${literal(rest)}`
}

/** The narrowest type that holds the values of both. Null stands for a column with no values. */
export function widen(a: string | null, b: string | null): string | null {
  if (a === null || b === null || a === b) return a ?? b
  const pair = [a, b].sort().join(' ')
  if (pair === 'double long') return 'double'
  return pair === 'date timestamp' ? 'timestamp' : 'string'
}

/** SQL for the narrowest type of one text value. Codes such as 007 and over-long integers stay text. */
export function inferType(text: string): string {
  const matches = (pattern: string): string =>
    `regexp_full_match(${text}, ${literal(`(?i) *(?:${pattern}) *`)})`
  return `CASE
    WHEN ${text} IS NULL OR trim(${text}) = '' THEN NULL
    WHEN ${matches('-?(0|[1-9]\\d*)')} THEN if(TRY_CAST(${text} AS BIGINT) IS NULL, 'string', 'long')
    WHEN ${matches('-?((0|[1-9]\\d*)(\\.\\d*)?|\\.\\d+)(e[+-]?\\d{1,2})?|nan')} THEN 'double'
    WHEN ${matches('true|false')} THEN 'boolean'
    WHEN ${matches('\\d{4}-.*')} AND ${parseTimestamp(text)} IS NOT NULL
      THEN if(contains(${text}, ':'), 'timestamp', 'date')
    ELSE 'string'
  END`
}
