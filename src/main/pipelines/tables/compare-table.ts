import { scanSql } from '../../delta/read/scan'
import type { Snapshot } from '../../delta/types'
import { columnsOf } from '../../delta/write/write'
import type { Connection } from '../../duckdb/connection'
import { compareRows, type RowDifference } from './compare-rows'
import { countFailures } from './expectation-counts'
import { signature } from './input-progress'
import type { TableComputation } from './table-computation'

/** A SELECT of all that a table should hold. An expectation that would fail a run is only counted. */
export async function recompute(connection: Connection, computation: TableComputation): Promise<string> {
  return computation.rows(
    { kind: 'whole', reason: 'it is being compared' },
    columnsOf(await computation.schema()),
    {
      check: (select, expectations) => countFailures(connection, select, expectations),
    },
  )
}

/** Recomputes a table and compares it with its stored rows. Null where the columns differ. */
export async function compareTable(
  connection: Connection,
  computation: TableComputation,
  stored: Snapshot,
): Promise<RowDifference | null> {
  const expected = await recompute(connection, computation)
  const columns = await connection.columns(expected)
  if (columns.map(signature).join('\n') !== stored.columns.map(signature).join('\n')) return null
  return compareRows(connection, stored.columns, expected, await scanSql(connection, stored))
}
