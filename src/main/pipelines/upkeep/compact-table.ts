import type { DeltaStore } from '../../delta/delta-store'
import { assertWritable } from '../../delta/log/features'
import { mergeFiles } from '../../delta/upkeep/merge-files'
import { type CompactionRules, planCompaction } from '../../delta/upkeep/plan-compaction'
import type { DataFile, Snapshot } from '../../delta/types'
import { discardFiles } from '../../delta/write/write'
import type { Database } from '../../duckdb/database'
import type { PipelineNode } from '../definition/pipeline'
import { compactionMarks, hasForeignCommit, isUncommitted } from '../owned-table'
import { mergedLedgerTags } from '../sources/ledger'
import { ROWS_PER_KEYED_FILE, ROWS_PER_TIMED_FILE } from '../tables/file-layout'

export interface UpkeepContext {
  database: Database
  delta: DeltaStore
  signal: AbortSignal
}

/** Merges a table's small files in one commit that changes no row, and gives the table as it then stands. */
export async function compactTable(
  { database, delta, signal }: UpkeepContext,
  node: PipelineNode | undefined,
  snapshot: Snapshot,
  { tiered }: Pick<CompactionRules, 'tiered'>,
): Promise<Snapshot> {
  const time = timeRule(node)
  const rowsPerFile = !time && node?.kind === 'table' ? ROWS_PER_KEYED_FILE : undefined
  const groups = planCompaction(snapshot, { tiered, time, rowsPerFile })
  // A commit of Tarn's would hide the other program's from the next run, which must rebuild the table.
  if (groups.length === 0 || hasForeignCommit(snapshot)) return snapshot
  assertWritable(snapshot)
  const add: DataFile[] = []
  try {
    for (const group of groups) {
      const merged = await database.withConnection({ signal }, (connection) =>
        mergeFiles(connection, snapshot, group),
      )
      add.push({ ...merged, tags: { ...merged.tags, ...mergedLedgerTags(group) } })
    }
    signal.throwIfAborted()
  } catch (error) {
    await discardFiles(snapshot.directory, add)
    throw error
  }
  return delta
    .commit(snapshot.directory, {
      base: snapshot,
      operation: 'OPTIMIZE',
      operationParameters: { auto: String(tiered) },
      add,
      remove: groups.flat(),
      dataChange: false,
      transactions: compactionMarks(snapshot),
    })
    .catch(async (error: unknown) => {
      const { directory } = snapshot
      if (await isUncommitted(delta, { directory, snapshot }, error)) await discardFiles(directory, add)
      throw error
    })
}

function timeRule(node: PipelineNode | undefined): CompactionRules['time'] {
  const incremental = node?.kind === 'table' ? node.spec.incremental : undefined
  return (
    incremental && { column: incremental.output_time ?? incremental.time, rowsPerFile: ROWS_PER_TIMED_FILE }
  )
}
