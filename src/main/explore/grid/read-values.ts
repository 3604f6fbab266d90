import type { Cell } from '@shared/columns'
import type { ColumnValues, Filter } from '@shared/contract/grid'
import type { Connection } from '../../duckdb/connection'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import type { Relation } from '../relation'
import { filteredRows } from './filtered-rows'

const MAX_VALUES = 200

/** The commonest values of a column among the rows that pass the filters. */
export async function readValues(
  connection: Connection,
  relation: Relation,
  { column, filters }: { column: string; filters: Filter[] },
): Promise<ColumnValues> {
  const found = await connection.tuples<[Cell, bigint, bigint]>(
    `SELECT ${cellText(findColumn(relation.columns, column))}, count(*), count(*) OVER ()
     FROM (${await filteredRows(connection, relation, filters)}\n)
     GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${MAX_VALUES}`,
  )
  return {
    values: found.map(([value, rows]) => ({ value, rows: Number(rows) })),
    omitted: Number(found[0]?.[2] ?? 0) - found.length,
  }
}
