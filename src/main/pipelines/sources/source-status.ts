import type { DeltaStore } from '../../delta/delta-store'
import { listFiles } from '../../ingest'
import { openOwnedTable } from '../owned-table'
import { describeChanges, findChanges } from './file-changes'
import { readLedger } from './ledger'
import type { Source } from './load-source'
import { sourceMemory } from './source-memory'
import { reloadReason } from './unrecorded-files'

export interface SourceStatus {
  files: number
  /** Why a run would change the table, such as "3 new files". */
  stale: string | null
}

/** Writes nothing, and reads a raw file only where its stamp has changed. */
export async function sourceStatus(
  root: string,
  delta: DeltaStore,
  pipeline: string,
  { name, spec }: Source,
): Promise<SourceStatus> {
  const table = await openOwnedTable(root, delta, pipeline, name)
  const files = await listFiles(root, spec.files)
  const { checked } = sourceMemory(root, delta, name)
  const stale =
    reloadReason(table, spec) ??
    describeChanges(
      await findChanges(readLedger(table.snapshot), { files, held: [] }, (file, segment) =>
        checked.holds(file, segment, 'glance'),
      ),
      spec,
    )
  return { files: files.length, stale }
}
