import type { Cell, Column } from '@shared/columns'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers, literal } from '../../duckdb/quote'

/** The values of the source columns in one row, as text. */
export type Inputs = string[]

const SCANNED_ROWS = 500_000
const SHAPED_ROWS = 5000
const SAMPLE_ROWS = 200
export const MAX_INPUT_LENGTH = 1000

/** The first complete row, and then distinct rows of as many shapes as possible: rules part on the odd ones. */
export async function sampleRows(
  connection: Connection,
  select: string,
  columns: readonly Column[],
): Promise<Inputs[]> {
  const names = identifiers(columns.map(({ name }) => name))
  const texts = columns.map(({ name }) => `CAST(${identifier(name)} AS VARCHAR)`)
  const usable = texts.map((text) => `length(${text}) <= ${MAX_INPUT_LENGTH}`).join(' AND ')
  const scanned = `(SELECT ${names} FROM (${select}\n) LIMIT ${SCANNED_ROWS})`
  const asInputs = `SELECT [${texts.join(', ')}] AS inputs`
  const first = await connection.tuples<[Inputs]>(
    `${asInputs} FROM (${select}\n) WHERE ${usable} AND concat(${texts.join(', ')}) <> '' LIMIT 1`,
  )
  const varied = await connection.tuples<[Inputs]>(`
    WITH spread AS (
      ${asInputs} FROM (SELECT DISTINCT * FROM ${scanned} ORDER BY hash(${names}) LIMIT ${SHAPED_ROWS})
      WHERE ${usable}
    ), shaped AS (
      SELECT inputs, regexp_replace(array_to_string(inputs, '|'), '[\\pL\\pN]+', 'a', 'g') AS shape FROM spread
    )
    SELECT inputs FROM shaped
    ORDER BY row_number() OVER (PARTITION BY shape ORDER BY hash(inputs)),
      count(*) OVER (PARTITION BY shape) DESC, hash(inputs)
    LIMIT ${SAMPLE_ROWS}`)
  return [...new Map([...first, ...varied].map(([row]) => [JSON.stringify(row), row])).values()]
}

/** A SELECT of these rows, with the columns' own names and types. */
export function selectRows(columns: readonly Column[], rows: readonly Inputs[]): string {
  const values = rows.map((row) => `(${row.map(literal).join(', ')})`)
  const typed = columns.map(({ name, type }, at) => `TRY_CAST(col${at} AS ${type}) AS ${identifier(name)}`)
  return `SELECT ${typed.join(', ')} FROM (VALUES ${values.join(', ')})`
}

/** Each rule with what it gives for the rows of `select`, as text. */
export async function evaluate<Item extends { sql: string }>(
  connection: Connection,
  select: string,
  rules: readonly Item[],
): Promise<(Item & { values: Cell[] })[]> {
  if (rules.length === 0) return []
  const texts = rules.map(({ sql }) => `CAST(${sql} AS VARCHAR)`)
  const rows = await connection.tuples<Cell[]>(`SELECT ${texts.join(', ')} FROM (${select})`)
  return rules.map((rule, index) => ({ ...rule, values: rows.map((row) => row[index] ?? null) }))
}
