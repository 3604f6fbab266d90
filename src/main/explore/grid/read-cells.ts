import type { Cell } from '@shared/columns'
import type { CellsQuery } from '@shared/contract/grid'
import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../../duckdb/connection'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import type { Relation } from '../relation'
import { arrangedRows } from './read-page'

const MOST_CELLS = 1_000_000
const MOST_BYTES = 50_000_000
const CELLS = internalName('cells')

/** A block of the grid with its values whole, where a page cuts the long ones. */
export async function readCells(
  connection: Connection,
  relation: Relation,
  query: CellsQuery,
): Promise<Cell[][]> {
  const { columns, offset, limit } = query
  if (limit * columns.length > MOST_CELLS) throw tooLarge(plural(MOST_CELLS, 'cell'))
  const values = columns.map((name, index) => `${cellText(findColumn(relation.columns, name))} AS c${index}`)
  await connection.run(`
    CREATE OR REPLACE TEMP TABLE ${CELLS} AS SELECT ${values.join(', ')}
    FROM (${await arrangedRows(connection, relation, query)}\nLIMIT ${limit} OFFSET ${offset})`)
  const [sizes = []] = await connection.tuples<bigint[]>(`SELECT sum(strlen(COLUMNS(*))) FROM ${CELLS}`)
  if (sizes.reduce((sum, size) => sum + Number(size), 0) > MOST_BYTES)
    throw tooLarge(`${MOST_BYTES / 1e6} MB`)
  return connection.tuples<Cell[]>(`FROM ${CELLS}`)
}

function tooLarge(limit: string): TarnError {
  return new TarnError(`The selection holds more than ${limit}.`, {
    hint: 'Select less, or export the rows.',
  })
}
