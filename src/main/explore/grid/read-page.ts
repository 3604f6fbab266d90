import type { Cell, Column } from '@shared/columns'
import type { GridPage, PageQuery } from '@shared/contract/grid'
import type { Connection } from '../../duckdb/connection'
import { fileLiteral, identifier, literal } from '../../duckdb/quote'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import type { Relation, RelationReader } from '../relation'
import { filteredRows } from './filtered-rows'
import { storedRows } from './stored-rows'
import type { SortedCopies } from './sorted-copy'

/** A top-N query holds every row before its page. Past this many, sorting once into a file is quicker. */
const TOP_N_ROWS = 20_000
/** Longer values are cut and end in an ellipsis, so that a page stays small. */
const CELL_CHARACTERS = 2000

export function readPage(
  copies: SortedCopies,
  read: RelationReader,
  query: PageQuery,
  signal: AbortSignal,
): Promise<GridPage> {
  const { filters, sort, offset, limit } = query

  async function fromSortedCopy(relation: Relation): Promise<string> {
    const file = await copies.file(JSON.stringify([relation.key, filters, sort]), (target, writing) =>
      read(writing, async (connection, source) => {
        const values = source.columns.map((column, index) => `${storable(column)} AS c${index}`)
        const rows = await arrangedRows(connection, source, query)
        await connection.run(`COPY (SELECT ${values.join(', ')} FROM (${rows})) TO ${literal(target)}`)
      }),
    )
    return `SELECT CAST(COLUMNS(*) AS VARCHAR) FROM (
      SELECT * FROM read_parquet(${fileLiteral(file)}, hive_partitioning = false)
      WHERE file_row_number >= ${offset} AND file_row_number < ${offset + limit})`
  }

  async function fromRelation(connection: Connection, relation: Relation): Promise<string> {
    const { sql, skipped } =
      filters.length + sort.length === 0
        ? await storedRows(connection, relation, query)
        : { sql: await arrangedRows(connection, relation, query), skipped: 0 }
    return `SELECT ${relation.columns.map(cellText).join(', ')}
      FROM (${sql}\nLIMIT ${limit} OFFSET ${offset - skipped})`
  }

  return read(signal, async (connection, relation) => {
    const deep = sort.length > 0 && offset + limit > TOP_N_ROWS
    const cells = deep ? await fromSortedCopy(relation) : await fromRelation(connection, relation)
    const rows = await connection.tuples<Cell[]>(
      `SELECT if(length(COLUMNS(*)) > ${CELL_CHARACTERS}, left(COLUMNS(*), ${CELL_CHARACTERS}) || '…', COLUMNS(*))
       FROM (${cells})`,
    )
    return { columns: relation.columns.map(({ name }) => name), rows }
  })
}

export async function arrangedRows(
  connection: Connection,
  relation: Relation,
  { filters, sort }: PageQuery,
): Promise<string> {
  const rows = await filteredRows(connection, relation, filters)
  if (sort.length === 0) return rows
  const keys = sort.map(
    ({ column, descending }) =>
      `${identifier(findColumn(relation.columns, column).name)} ${descending ? 'DESC' : 'ASC'} NULLS LAST`,
  )
  return `${rows} ORDER BY ${keys.join(', ')}, row_number() OVER ()`
}

/** Types that Parquet gives back unchanged are stored as they are, which is quicker than making text of them. */
function storable(column: Column): string {
  const survives = /^(INTEGER|BIGINT|DOUBLE|FLOAT|DATE|TIMESTAMP|DECIMAL\(\d+,\d+\))$/.test(column.type)
  return survives ? identifier(column.name) : cellText(column)
}
