import type { Tended, Vacuumed } from '@shared/contract/upkeep'
import { type Companions, type UnusedFile, unusedFiles } from '../../delta/upkeep/vacuum'
import { remove } from '../../system/files'
import { portablePath } from '../../system/paths'
import type { Engine } from '../engine'
import { rejectsFilesOf } from '../sources/ledger'
import { REJECTS_FOLDER } from '../sources/rejected-rows'
import { tendEach } from './own-tables'

const REJECTS: Companions = {
  folder: REJECTS_FOLDER,
  pattern: /^rejected-[\da-f-]{36}\.parquet$/,
  namesOf: (file) => rejectsFilesOf({ size: 0, modificationTime: 0, partitionValues: {}, ...file }),
}

/** Deletes each table's unused files that are past retention. Unless it is a dry run, the caller must hold the lock. */
export function vacuumTables(
  engine: Engine,
  names: readonly string[],
  { dryRun, signal }: { dryRun: boolean; signal: AbortSignal },
): Promise<Tended<Vacuumed>[]> {
  const { database } = engine
  return tendEach(engine, names, signal, async ({ name, snapshot }) => {
    const unused = await database.withConnection({ signal }, (connection) =>
      unusedFiles(connection, snapshot, REJECTS),
    )
    const expired = unused.filter((file) => file.expired)
    if (!dryRun && expired.length > 0) {
      await deleteAll(expired, signal).finally(() => engine.emit({ type: 'tables-changed', tables: [name] }))
    }
    return {
      files: expired.map((file) => portablePath(database.root, file.path)),
      bytes: bytesOf(expired),
      retainedFiles: unused.length - expired.length,
      retainedBytes: bytesOf(unused) - bytesOf(expired),
    }
  })
}

async function deleteAll(files: readonly UnusedFile[], signal: AbortSignal): Promise<void> {
  for (const file of files) {
    signal.throwIfAborted()
    await remove(file.path)
  }
}

function bytesOf(files: readonly UnusedFile[]): number {
  return files.reduce((sum, file) => sum + file.size, 0)
}
