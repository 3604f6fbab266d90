import type { SourceFiles } from '@shared/contract/pipelines'
import type { Step } from '@shared/contract/runs'
import { listFiles } from '../../ingest'
import type { Engine } from '../engine'
import { openOwnedTable } from '../owned-table'
import { describeChanges, findChanges } from './file-changes'
import { readLedger } from './ledger'
import type { Source } from './load-source'
import { reloadReason } from './unrecorded-files'

type SourceEngine = Pick<Engine, 'database' | 'delta' | 'sources'>

export interface SourceStatus {
  source: SourceFiles
  /** Why a run would change the table, such as "3 new files". */
  stale: string | null
}

/** Writes nothing, and reads a raw file only where its stamp has changed. */
export async function sourceStatus(
  { database: { root }, delta, sources }: SourceEngine,
  pipeline: string,
  { name, spec }: Source,
): Promise<SourceStatus> {
  const table = await openOwnedTable(root, delta, pipeline, name)
  const files = await listFiles(root, spec.files)
  const { checked } = sources.of(name)
  const stale =
    reloadReason(table, spec) ??
    describeChanges(
      await findChanges(readLedger(table.snapshot), { files, held: [] }, (file, segment) =>
        checked.stillBeginsWith(file, segment, 'ends'),
      ),
      spec,
    )
  return { source: { globs: spec.files, files: files.length, keptRows: 0, notes: [] }, stale }
}

/** What a run would do to a source's table. Writes nothing. */
export async function planSourceStep(
  engine: SourceEngine,
  pipeline: string,
  source: Source,
  { full }: { full: boolean; keepRows?: boolean },
): Promise<Pick<Step, 'action' | 'summary'>> {
  const table = await openOwnedTable(engine.database.root, engine.delta, pipeline, source.name)
  const reload = full ? 'a full reload was asked for' : reloadReason(table, source.spec)
  if (reload) return { action: 'rebuilt', summary: `Load all files: ${reload}` }
  const { stale } = await sourceStatus(engine, pipeline, source)
  return stale
    ? { action: 'incremental', summary: `Apply ${stale}` }
    : { action: 'unchanged', summary: 'No new files' }
}
