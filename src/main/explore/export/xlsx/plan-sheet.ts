import type { Column } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../../../duckdb/connection'
import { literal } from '../../../duckdb/quote'
import { cellText } from '../../cell-text'
import type { Relation } from '../../relation'
import { cellTypes, columnLetters, rowXml, type CellType } from './cell-xml'
import { sheetStart } from './package-parts'

/** One of a sheet's rows holds the headings. */
const MAX_ROWS = 1_048_575
const MAX_COLUMNS = 16_384
const MAX_CELL_LENGTH = 32_767
const EXACT_DIGITS = 15
const MAX_WIDTH = 50
const CELLS = internalName('sheet')

export interface SheetPlan {
  /** The XML up to the first row of values. */
  start: string
  /** A SELECT of each row's XML. */
  rows: string
}

export function tooLarge(message: string, remedy: string): TarnError {
  return new TarnError(message, { hint: `${remedy}, or export to CSV or Parquet.` })
}

/** Runs the query once, into a table that can spill, and refuses what a sheet cannot hold. */
export async function planSheet(
  connection: Connection,
  { sql, columns }: Pick<Relation, 'sql' | 'columns'>,
): Promise<SheetPlan> {
  if (columns.length > MAX_COLUMNS) {
    throw tooLarge(`A sheet holds at most ${plural(MAX_COLUMNS, 'column')}.`, 'Select fewer')
  }
  const texts = columns.map((column, index) => `${cellText(column)} AS c${index}`)
  await connection.run(
    `CREATE OR REPLACE TEMP TABLE ${CELLS} AS SELECT ${texts.join(', ')} FROM (${sql}\n) LIMIT ${MAX_ROWS + 1}`,
  )
  const count = await connection.count(`FROM ${CELLS}`)
  if (count > MAX_ROWS) {
    throw tooLarge(
      `A sheet holds at most ${plural(MAX_ROWS, 'row')} below its headings, and there are more.`,
      'Filter the rows',
    )
  }

  const cells = []
  for (const [index, column] of columns.entries()) cells.push(await measure(connection, column, `c${index}`))
  const headings = rowXml(
    '1',
    columns.map(({ name }) => ({ text: literal(name), type: 'text' })),
  )
  const lastCell = `${columnLetters(columns.length - 1)}${count + 1}`
  return {
    start:
      sheetStart(
        lastCell,
        cells.map(({ width }) => width),
      ) + (await connection.value<string>(`SELECT ${headings}`)),
    rows: `SELECT ${rowXml('n', cells)} FROM (SELECT row_number() OVER () + 1 AS n, * FROM ${CELLS})`,
  }
}

async function measure(
  connection: Connection,
  { name, kind }: Column,
  text: string,
): Promise<{ text: string; type: CellType; width: number }> {
  // Excel counts UTF-16 units, of which a character past U+FFFF takes two.
  const units = `length(regexp_replace(${text}, '[\\x{10000}-\\x{10FFFF}]', '..', 'g'))`
  const digits =
    kind === 'integer' || kind === 'decimal' ? `length(trim(replace(${text}, '.', ''), '-0'))` : '0'
  const [found] = await connection.tuples<[number | null, number | null]>(
    `SELECT CAST(max(${units}) AS INTEGER), CAST(max(${digits}) AS INTEGER) FROM ${CELLS}`,
  )
  const length = Math.max(found?.[0] ?? 0, name.length)
  if (length > MAX_CELL_LENGTH) {
    throw tooLarge(
      `${name} has a value of ${plural(length, 'character')}, and a cell holds at most ${plural(MAX_CELL_LENGTH, 'character')}.`,
      'Shorten it with left()',
    )
  }
  // The whole column becomes text: a sum over a mix would silently skip the long values.
  const type = (found?.[1] ?? 0) > EXACT_DIGITS ? 'text' : cellTypes[kind]
  return { text, type, width: Math.min(length + 3, MAX_WIDTH) }
}
