import type { SourceFiles } from '@shared/contract/pipelines'
import type { Step } from '@shared/contract/runs'
import { plural } from '@shared/plural'
import { listFiles, valueNotes } from '../../ingest'
import type { Engine } from '../engine'
import { openOwnedTable } from '../owned-table'
import { columnNotes } from './column-notes'
import { describeChanges, findChanges } from './file-changes'
import type { Source } from './file-settings'
import { total } from './ledger'
import { findMovedFiles } from './missing-files'
import { loadedByOlderReader } from './older-reader'
import { FULL_RELOAD } from './plan-load'
import { readStoredFiles, reloadReason } from './stored-files'

type SourceEngine = Pick<Engine, 'database' | 'delta' | 'sources'>

export interface SourceStatus {
  source: SourceFiles
  /** Why a run would change the table, such as "3 new files". */
  stale: string | null
  /** Whether it would read every file again for that. */
  rebuilds: boolean
  /** How many files it would first read again, to see whether this version of Tarn reads them as an older one did. */
  toCompare: number
}

/** Writes nothing, and reads a raw file only where its stamp has changed. */
export async function sourceStatus(
  engine: SourceEngine,
  pipeline: string,
  { name, spec }: Source,
): Promise<SourceStatus> {
  const { database, delta, sources } = engine
  const table = await openOwnedTable(database.root, delta, pipeline, name)
  const files = await listFiles(database.root, spec.files)
  const { checked } = sources.of(name)
  const stored = await readStoredFiles(engine, table.snapshot, files)
  const changes = await findChanges(stored, files, (file, segment) =>
    checked.stillBeginsWith(file, segment, 'ends'),
  )
  const missing = spec.keep_missing ? stored.missing : []
  const moved = await findMovedFiles(missing, changes.added)
  const outdated = reloadReason(table, spec)
  const stale = outdated ?? describeChanges(changes, spec, moved.size)
  const older = loadedByOlderReader(stored).length
  return {
    source: {
      globs: spec.files,
      files: files.length,
      keptRows: total(
        missing.filter((file) => !moved.has(file)),
        'rows',
      ),
      valueNotes: valueNotes([...stored.ledger.values()].flat()),
      notes: columnNotes([...stored.ledger.values()].flat()),
    },
    stale,
    rebuilds: outdated !== null || (stale !== null && spec.load === 'full'),
    toCompare: older > 0 && !(await checked.readsAlike(table.snapshot?.tableId ?? '')) ? older : 0,
  }
}

/** What a run would do to a source's table. Writes nothing. */
export async function planSourceStep(
  engine: SourceEngine,
  pipeline: string,
  source: Source,
  { full, keepRows }: { full: boolean; keepRows?: boolean },
): Promise<Pick<Step, 'action' | 'summary'>> {
  const {
    stale,
    rebuilds,
    toCompare,
    source: { keptRows },
  } = await sourceStatus(engine, pipeline, source)
  if (full || rebuilds) {
    const kept =
      keptRows > 0
        ? `. ${full && !keepRows ? 'Drop' : 'Keep'} ${plural(keptRows, 'row')} of files that are gone`
        : ''
    return { action: 'rebuilt', summary: `Load all files: ${full ? FULL_RELOAD : stale}${kept}` }
  }
  const compare =
    toCompare > 0
      ? `. Reload only if this version of Tarn reads any of ${plural(toCompare, 'loaded file')} differently`
      : ''
  return {
    action: stale ? 'incremental' : 'unchanged',
    summary: `${stale ? `Apply ${stale}` : 'No new files'}${compare}`,
  }
}
