import { TarnError } from '@shared/errors'
import type { DeltaStore } from '../delta/delta-store'
import { scanSql } from '../delta/read/scan'
import type { Snapshot } from '../delta/types'
import type { InputTable } from '../pipelines/input-table'

/** The table as it was at `version`, or as it is without one. */
export async function tableAtVersion(
  delta: DeltaStore,
  table: InputTable,
  version: number | undefined,
): Promise<InputTable> {
  if (version === undefined) return table
  const snapshot = await delta.at(requireSnapshot(table).directory, version)
  return {
    name: table.name,
    id: snapshot.tableId,
    version,
    columns: snapshot.columns,
    snapshot,
    scan: (connection, options) => scanSql(connection, snapshot, options),
  }
}

export function requireSnapshot({ name, snapshot }: InputTable): Snapshot {
  if (!snapshot) throw new TarnError(`${name} is not a Delta table, so it has no versions.`)
  return snapshot
}
