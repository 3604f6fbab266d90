import { exists, orIfMissing } from '../../system/files'
import { columnMappingMode, physicalName } from '../column-mapping'
import { deletionVectorUri } from '../read/deletion-vector'
import { commitName, type DeltaLog } from './delta-log'
import { fileKey, uriToPath } from '../file-paths'
import type { DataFile, FileChanges, Snapshot, Tombstone } from '../types'

/**
 * The rows of `added`, less those of `removed`, are what the table gained since a version. Null where the
 * log or the files can no longer tell. `earlierFiles` gives that version's files, or null if it is gone.
 */
export async function readChanges(
  log: DeltaLog,
  snapshot: Snapshot,
  sinceVersion: number,
  earlierFiles: () => Promise<readonly DataFile[] | null>,
): Promise<FileChanges | null> {
  if (sinceVersion > snapshot.version) return null
  const added = new Map<string, DataFile>()
  const removed = new Map<string, Tombstone>()
  const seen = new Map<string, DataFile>()
  for (let version = sinceVersion + 1; version <= snapshot.version; version++) {
    const actions = await orIfMissing(log.read(commitName(version)), null)
    if (!actions) return null
    // Swapping two mapped columns' names, or dropping one and adding it again, changes rows but no file.
    if (actions.some(({ metaData }) => metaData) && columnMappingMode(snapshot) !== 'none') return null
    for (const { remove } of actions) {
      if (remove?.dataChange && !added.delete(fileKey(remove))) removed.set(fileKey(remove), remove)
    }
    for (const { add } of actions) {
      if (add) seen.set(fileKey(add), add)
      if (add?.dataChange && !removed.delete(fileKey(add))) added.set(fileKey(add), add)
    }
  }

  // A remove need not repeat the file's partition values, and seldom has its statistics. Its add has both.
  if ([...removed.keys()].some((key) => !seen.has(key))) {
    for (const file of (await earlierFiles()) ?? []) seen.set(fileKey(file), file)
  }
  const changes: FileChanges = { added: [...added.values()], removed: [] }
  for (const [key, tombstone] of removed) {
    const file = seen.get(key) ?? { size: 0, modificationTime: 0, partitionValues: {}, ...tombstone }
    if (!hasCurrentPartitions(snapshot, file)) return null
    changes.removed.push(file)
  }
  return (await filesExist(snapshot, [...changes.added, ...changes.removed])) ? changes : null
}

/** An overwrite may have partitioned the table anew, and the older files cannot then be read as its rows. */
function hasCurrentPartitions(snapshot: Snapshot, { partitionValues }: DataFile): boolean {
  const found = Object.keys(partitionValues).map((name) => name.toLowerCase())
  const wanted = snapshot.schema.fields.filter(({ name }) => snapshot.partitionColumns.includes(name))
  return (
    found.length === wanted.length &&
    wanted.every((field) => found.includes(physicalName(snapshot, field).toLowerCase()))
  )
}

/** Whether these data files, and their deletion vectors, are still on disk. */
export async function filesExist({ directory }: Snapshot, files: readonly DataFile[]): Promise<boolean> {
  const uris = files.flatMap(({ path, deletionVector }) =>
    [path, (deletionVector && deletionVectorUri(deletionVector)) ?? []].flat(),
  )
  return (await Promise.all(uris.map((uri) => exists(uriToPath(directory, uri))))).every(Boolean)
}
