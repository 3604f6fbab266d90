import type { TableOutcome, TableSpace, Vacuumed } from '@shared/contract/upkeep'
import { durationMs } from '@shared/pipeline/trigger-schema'
import type { Snapshot } from '../../delta/types'
import { type Companions, unusedFiles, withExpiry } from '../../delta/upkeep/vacuum'
import type { Database } from '../../duckdb/database'
import { remove } from '../../system/files'
import { portablePath } from '../../system/paths'
import type { Engine } from '../engine'
import { rejectsFilesOf } from '../sources/ledger'
import { REJECTS_FILE, REJECTS_FOLDER } from '../sources/rejected-rows'
import { forEachOwnTable } from './own-tables'
import { readVacuumSettings } from './vacuum-settings'

const REJECTS: Companions = {
  folder: REJECTS_FOLDER,
  pattern: REJECTS_FILE,
  namesOf: (file) => rejectsFilesOf({ size: 0, modificationTime: 0, partitionValues: {}, ...file }),
}

interface VacuumOptions {
  dryRun: boolean
  signal: AbortSignal
}

/** `retain` takes the place of each pipeline's own. Unless it is a dry run, the caller must hold the lock. */
export function vacuumTables(
  engine: Engine,
  names: readonly string[],
  { retain, ...options }: VacuumOptions & { retain?: string },
): Promise<TableOutcome<Vacuumed>[]> {
  const { database } = engine
  return forEachOwnTable(engine, names, options.signal, async ({ name, pipeline, snapshot }) => {
    const retainMs = durationMs(retain ?? (await readVacuumSettings(database.root, pipeline)).retain)
    try {
      return await vacuumTable(database, snapshot, retainMs, options)
    } finally {
      if (!options.dryRun) engine.emit({ type: 'tables-changed', tables: [name] })
    }
  })
}

/** Deletes the unused files that are past their retention. */
export async function vacuumTable(
  database: Database,
  snapshot: Snapshot,
  retainMs: number,
  { dryRun, signal }: VacuumOptions,
): Promise<Vacuumed> {
  const unused = await database.withConnection({ signal }, (connection) =>
    withExpiry(connection, snapshot, REJECTS, retainMs),
  )
  const expired = unused.filter((file) => file.expired)
  for (const file of dryRun ? [] : expired) {
    signal.throwIfAborted()
    await remove(file.path)
  }
  return {
    files: expired.map((file) => portablePath(database.root, file.path)),
    bytes: bytesOf(expired),
    retainedFiles: unused.length - expired.length,
    retainedBytes: bytesOf(unused) - bytesOf(expired),
  }
}

export function measureTables(
  engine: Engine,
  names: readonly string[],
  signal: AbortSignal,
): Promise<TableOutcome<TableSpace>[]> {
  return forEachOwnTable(engine, names, signal, async ({ pipeline, snapshot }) => ({
    pipeline,
    settings: await readVacuumSettings(engine.database.root, pipeline),
    currentBytes: bytesOf(snapshot.files),
    oldBytes: bytesOf(await unusedFiles(snapshot, REJECTS)),
  }))
}

function bytesOf(files: readonly { size: number }[]): number {
  return files.reduce((sum, file) => sum + file.size, 0)
}
