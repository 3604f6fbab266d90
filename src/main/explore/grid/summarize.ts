import type { Filter, GridSummary } from '@shared/contract/grid'
import type { Connection } from '../../duckdb/connection'
import type { Relation } from '../relation'
import { filteredRows } from './filtered-rows'

export async function summarize(
  connection: Connection,
  relation: Relation,
  filters: readonly Filter[],
): Promise<GridSummary> {
  const totalRows = relation.rowCount ?? (await connection.count(relation.sql))
  const matchingRows =
    filters.length === 0
      ? totalRows
      : await connection.count(await filteredRows(connection, relation, filters))
  return { columns: relation.columns, totalRows, matchingRows }
}
