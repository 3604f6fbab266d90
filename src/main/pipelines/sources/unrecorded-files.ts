import type { SourceSpec } from '@shared/pipeline/source-schema'
import { scanSql } from '../../delta/read/scan'
import type { Snapshot } from '../../delta/types'
import type { BatchOptions } from '../../ingest'
import { type OwnedTable, rebuildReason } from '../owned-table'
import { sourceDefinition } from './file-changes'
import { hasLedger } from './ledger'

// Another program drops the ledger's tag when it rewrites a data file, and may drop it from a checkpoint
// without making any commit. The rows of such a file are in the table, but the ledger does not know them.

/** Why a source must load all its files again, or null if it can carry on. */
export function reloadReason(table: OwnedTable, spec: SourceSpec): string | null {
  return (
    rebuildReason(table, sourceDefinition(spec)) ??
    (table.snapshot?.files.every(hasLedger) ? null : 'another program dropped its record of loaded files')
  )
}

/** The raw files whose rows another program, such as an exported Spark job, wrote without a ledger. */
export async function unrecordedFiles(
  { database, signal }: BatchOptions,
  snapshot: Snapshot | null,
): Promise<string[]> {
  if (!snapshot?.columns.some(({ name }) => name === '_source_path')) return []
  const files = snapshot.files.filter((file) => !hasLedger(file))
  if (files.length === 0) return []
  const paths = await database.withConnection({ signal }, async (connection) =>
    connection.tuples<[string]>(`
      SELECT DISTINCT _source_path::VARCHAR FROM (${await scanSql(connection, snapshot, { files })})
      WHERE _source_path IS NOT NULL ORDER BY ALL`),
  )
  return paths.flat()
}
