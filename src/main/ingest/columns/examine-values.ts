import { jsonRowsSql } from '../../duckdb/look-up'
import { listLiteral } from '../../duckdb/quote'
import type { Cell, ReadContext, Reader } from '../model'
import type { Expected } from '../values/clues'
import { needsNoReading, textOf } from '../values/column-types'
import { withClues } from '../values/find-clues'
import type { Example } from '../values/notation'
import { byPart, type ColumnCells, mayBeFooter } from './column-cells'

// The thorough way to learn what values are. It takes any text, and costs some microseconds for each.

export interface SurveyedColumn extends ColumnCells {
  /** Its name in lower case. */
  key: string
  expected: Expected
}

/** The values of one column of one part that have the same clues, and the first of them. */
export interface Finding extends Example {
  part: number
  key: string
  /** Of the first, in the scan that was examined. */
  position: number
  count: number
  /** Whether they stand in rows that may be a footer. */
  inFooter: boolean
}

export interface LooseCell {
  part: number
  key: string
  position: number
  written: string
  inFooter: boolean
}

/** SQL for what there is to examine of a column's cell: null where its own type tells all. */
export function examinedText(column: SurveyedColumn, reader: Reader, zone: string | undefined): string {
  const text = (cell: Cell): string => {
    if (cell.type === 'string') return cell.sql
    if (cell.type === 'long' && column.expected !== 'date' && column.expected !== 'time')
      return `CASE WHEN ${cell.sql} NOT BETWEEN -9e15 + 1 AND 9e15 - 1 THEN ${textOf(cell)} END`
    return needsNoReading(cell, column.type, zone) ? 'NULL' : textOf(cell)
  }
  return `${byPart(column, reader, text)}::VARCHAR`
}

/** SQL that is true where a column's cell is a number of the format's own. */
export function isNative(column: SurveyedColumn, reader: Reader): string {
  const isText = column.cells.every(({ cell }) => cell.type === 'string' && !cell.native)
  if (isText || column.expected === 'date' || column.expected === 'time') return 'false'
  return byPart(column, reader, ({ type, native = 'false' }) => (type === 'string' ? native : 'true'))
}

/** `rows` gives `part`, `position`, `line` and the cells. They are stacked, so that a wide file needs no more SQL. */
export function examineRows(
  context: ReadContext,
  reader: Reader,
  columns: readonly SurveyedColumn[],
  rows: string,
): Promise<Finding[]> {
  const texts = columns.map((column) => examinedText(column, reader, context.spec.time_zone))
  const natives = columns.map((column) => isNative(column, reader))
  const native = natives.every((sql) => sql === 'false') ? 'false' : `unnest([${natives.join(', ')}])`
  return examine(
    context,
    columns,
    `SELECT part, position, line, ${mayBeFooter(reader)} AS in_footer, unnest(range(${columns.length})) AS place,
      unnest([${texts.join(', ')}]) AS written, ${native} AS native
    FROM (${rows})`,
  )
}

export function examineCells(
  context: ReadContext,
  all: readonly SurveyedColumn[],
  cells: readonly LooseCell[],
): Promise<Finding[]> {
  const keys = new Set(cells.map(({ key }) => key))
  const columns = all.filter(({ key }) => keys.has(key))
  const places = new Map(columns.map(({ key }, place) => [key, place]))
  const rows = jsonRowsSql(
    { part: 'INTEGER', position: 'BIGINT', in_footer: 'BOOLEAN', place: 'BIGINT', written: 'VARCHAR' },
    cells
      .filter(({ key }) => places.has(key))
      .map(({ part, position, inFooter, key, written }) => ({
        part,
        position,
        in_footer: inFooter,
        place: places.get(key),
        written,
      })),
  )
  return examine(context, columns, `SELECT *, NULL::BIGINT AS line, false AS native FROM (${rows})`)
}

async function examine(
  { connection, spec }: ReadContext,
  columns: readonly SurveyedColumn[],
  stacked: string,
): Promise<Finding[]> {
  if (columns.length === 0) return []
  const kinds = columns.map(({ expected }) => expected)
  const cells = `SELECT *, ${listLiteral(kinds)}[place + 1] AS expected FROM (${stacked}) WHERE written IS NOT NULL`
  const found = await connection.rows<Omit<Finding, 'key'> & { place: number }>(`
    SELECT part::INTEGER AS part, place::INTEGER AS place, clues::INTEGER AS clues, currency, in_footer AS inFooter,
      left(arg_min(written, position), 100) AS text, min(line)::DOUBLE AS line, min(position)::DOUBLE AS position,
      count(*)::DOUBLE AS count
    FROM (${withClues(cells, new Set(kinds), spec.time_zone)})
    GROUP BY ALL ORDER BY position`)
  return found.map(({ place, ...finding }) => ({ ...finding, key: columns[place]?.key ?? '' }))
}
