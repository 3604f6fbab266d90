import { literal } from '../../duckdb/quote'
import type { Cell } from '../model'
import { mayBeCompactDate, parseTimestamp, timestampFromEpoch } from './parse-timestamp'
import { type DecimalMark, plainNumber } from './written-numbers'
import { type DateOrder, writtenTimestamp } from './written-times'

/** Stands for the type of a column that holds only words such as NA: text, unless other values turn up. */
export const ONLY_MISSING = 'missing'

const MISSING_WORDS = '#?n/?a|n\\.a\\.?|<na>|#?null!?|\\(null\\)|none|nil|nan|nat|\\\\n|--?|[–—]'

/** What a column is known to hold. An extra column's values have yet to tell. */
export type Expected = 'whole' | 'number' | 'time' | 'unknown'

/** How one column of one file writes its numbers and dates. */
export interface Notation {
  decimal: DecimalMark
  dateOrder: DateOrder
}

interface ColumnType {
  duckdb: string
  /** Completes "… is not". */
  noun: string
  expected: Expected | null
  /** SQL that gives null for text that is not exactly a plain value of the type. */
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
  return { duckdb, noun, expected: 'whole', parse }
}

function decimalType(type: string): ColumnType {
  const parse = (text: string): string => {
    const value = `TRY_CAST(${text} AS ${type})`
    return `CASE WHEN ${value}::VARCHAR::DOUBLE = ${parseDouble(text)} THEN ${value} END`
  }
  return { duckdb: type.toUpperCase(), noun: `a number that fits ${type}`, expected: 'number', parse }
}

const plainTypes: Record<string, ColumnType> = {
  string: { duckdb: 'VARCHAR', noun: 'text', expected: null, parse: (text) => text },
  boolean: {
    duckdb: 'BOOLEAN',
    noun: 'true or false',
    expected: null,
    parse: (text) => `TRY_CAST(trim(${text}) AS BOOLEAN)`,
  },
  int: integerType('INTEGER', 'a 32-bit whole number'),
  long: integerType('BIGINT', 'a whole number'),
  double: { duckdb: 'DOUBLE', noun: 'a number', expected: 'number', parse: parseDouble },
  date: {
    duckdb: 'DATE',
    noun: 'a date such as 2024-01-31',
    expected: 'time',
    parse: (text) => `(${parseTimestamp(text)})::DATE`,
  },
  timestamp: {
    duckdb: 'TIMESTAMP',
    noun: 'a time such as 2024-01-31 09:30:00, or an epoch',
    expected: 'time',
    parse: parseTimestamp,
  },
}

function columnType(type: string): ColumnType {
  return plainTypes[type] ?? decimalType(type)
}

export function duckdbType(type: string): string {
  return columnType(type).duckdb
}

export function expectedOf(type: string): Expected | null {
  return columnType(type).expected
}

/** SQL for the cell as a value of `type`: null where it is empty or not in the type's plain form. */
export function convert(cell: Cell, type: string): string {
  if (cell.type === type) return cell.sql
  if (cell.type === 'long' && type === 'timestamp') {
    return `CASE WHEN NOT ${mayBeCompactDate(cell.sql)} THEN ${timestampFromEpoch(cell.sql)} ELSE ${parseTimestamp(`${cell.sql}::VARCHAR`)} END`
  }
  return columnType(type).parse(`${cell.sql}::VARCHAR`)
}

/** Like `convert`, but for every form in which people write a value. */
export function convertWritten(cell: Cell, type: string, notation: Notation | undefined): string {
  const { expected, parse } = columnType(type)
  if (cell.type === type || !expected || !notation) return convert(cell, type)
  if (expected === 'time') return writtenTimestamp(`${cell.sql}::VARCHAR`, notation.dateOrder)
  if (cell.type !== 'string') return convert(cell, type)
  const written = plainNumber(cell.sql, notation.decimal)
  const plain = cell.native ? `CASE WHEN ${cell.native} THEN ${cell.sql} ELSE ${written} END` : written
  return `list_transform([${plain}], lambda plain: ${parse('plain')})[1]`
}

export function isMissingWord(text: string): string {
  return `regexp_full_match(${text}, ${literal(`(?i)[\\s\\p{Zs}]*(?:${MISSING_WORDS})?[\\s\\p{Zs}]*`)})`
}

/** SQL that is true where a cell holds more than white space or a word such as N/A. */
export function isFilled(cell: Cell): string {
  return `NOT ${isMissingWord(`${cell.sql}::VARCHAR`)}`
}

/** SQL for the reason that a cell does not fit its column. */
export function misfitReason(column: string, cell: Cell, type: string): string {
  const rest = `" is not ${columnType(type).noun}.`
  return `${literal(`${column}: "`)} || left(${cell.sql}::VARCHAR, 100) || ${literal(rest)}`
}

/** The narrowest type that holds the values of both. Null stands for a column with no values. */
export function widen(a: string | null, b: string | null): string | null {
  if (a === null || b === null || a === b) return a ?? b
  if (a === ONLY_MISSING || b === ONLY_MISSING) return a === ONLY_MISSING ? b : a
  const pair = [a, b].sort().join(' ')
  if (pair === 'double long') return 'double'
  return pair === 'date timestamp' ? 'timestamp' : 'string'
}

/** SQL for the narrowest type of one value that a program wrote, in its plain form. Codes such as 007 and over-long integers stay text. */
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
