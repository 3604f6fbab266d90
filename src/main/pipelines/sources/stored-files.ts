import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { DeltaStore } from '../../delta/delta-store'
import { scanSql } from '../../delta/read/scan'
import type { Snapshot } from '../../delta/types'
import type { Database } from '../../duckdb/database'
import type { RawFile } from '../../ingest'
import { lastOwnVersion, type OwnedTable, rebuildReason } from '../owned-table'
import { allSegments, hasLedger, type Ledger, ledgerOf, type LoadedFile, loadedFiles } from './ledger'
import { sourceDefinition } from './source-definition'

// Another program drops the ledger's tag when it rewrites a data file, and may drop it from a checkpoint
// without making any commit. The ledger is then taken from Tarn's last version, or failing that from the rows.

/** The raw files whose rows a table holds. */
export interface StoredFiles {
  /** Those that are listed now, and were never found missing. */
  ledger: Ledger
  /** Those with rows that only the table still has. */
  missing: LoadedFile[]
  /** The paths of those that gave no rows and are no longer listed. */
  emptyMissing: string[]
  /** The rows of listed files that no ledger tells of, by path. */
  unrecorded: Map<string, number>
  /** Where the ledger is that of an earlier version: when it was committed, in epoch milliseconds. */
  recordedAt?: number
}

/** Why a source must load all its files again, or null if it can carry on. */
export function reloadReason(table: OwnedTable, spec: SourceSpec): string | null {
  return (
    rebuildReason(table, sourceDefinition(spec)) ??
    (table.snapshot?.files.every(hasLedger) ? null : 'another program dropped its record of loaded files')
  )
}

export async function readStoredFiles(
  context: { database: Database; delta: DeltaStore; signal?: AbortSignal },
  snapshot: Snapshot | null,
  listed: readonly RawFile[],
): Promise<StoredFiles> {
  const isRecorded = snapshot?.files.every(hasLedger) ?? true
  const own = snapshot && !isRecorded ? lastOwnVersion(snapshot) : undefined
  const earlier =
    snapshot && own !== undefined ? await context.delta.at(snapshot.directory, own).catch(() => null) : null
  const recorded = loadedFiles(allSegments(earlier ?? snapshot))
  const rowsByPath = snapshot && !isRecorded ? await countRowsByPath(context, snapshot) : null

  const present = new Set(listed.map(({ path }) => path))
  const known = new Set(recorded.map(({ path }) => path))
  const unrecorded = [...(rowsByPath ?? [])].filter(([path]) => !known.has(path))
  const standIns = unrecorded.map(([path, rows]) => ({
    path,
    rows,
    start: 0,
    end: 0,
    hash: '',
    rejected: 0,
    appendable: false,
  }))
  const absent = [
    ...recorded.filter(({ path, gone }) => (gone || !present.has(path)) && (rowsByPath?.has(path) ?? true)),
    ...loadedFiles(standIns).filter(({ path }) => !present.has(path)),
  ]
  return {
    ledger: ledgerOf(recorded.filter(({ path }) => present.has(path))),
    missing: absent.filter(({ rows }) => rows > 0),
    emptyMissing: absent.filter(({ rows }) => rows === 0).map(({ path }) => path),
    unrecorded: new Map(unrecorded.filter(([path]) => present.has(path))),
    recordedAt: earlier?.timestamp,
  }
}

async function countRowsByPath(
  { database, signal }: { database: Database; signal?: AbortSignal },
  snapshot: Snapshot,
): Promise<Map<string, number>> {
  if (!snapshot.columns.some(({ name }) => name === '_source_path')) return new Map()
  const counts = await database.withConnection({ signal }, async (connection) =>
    connection.tuples<[string, number]>(`
      SELECT _source_path::VARCHAR, count(*)::DOUBLE FROM (${await scanSql(connection, snapshot)})
      WHERE _source_path IS NOT NULL GROUP BY 1 ORDER BY 1`),
  )
  return new Map(counts)
}
