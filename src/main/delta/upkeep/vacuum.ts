import { lstat, readdir } from 'node:fs/promises'
import path from 'node:path'
import type { Connection } from '../../duckdb/connection'
import { orIfMissing } from '../../system/files'
import { commitName, DeltaLog } from '../log/delta-log'
import { uriToPath } from '../file-paths'
import { fileCutoff } from './retention'
import { tombstonesSql } from './tombstones'
import type { Snapshot, Tombstone } from '../types'

export interface UnusedFile {
  /** Absolute. */
  path: string
  size: number
  modified: number
}

/** Files that a table's data files depend on, in one folder of the table. */
export interface Companions {
  folder: string
  pattern: RegExp
  namesOf: (file: Tombstone) => string[]
}

const UUID = '[\\da-f]{8}(-[\\da-f]{4}){3}-[\\da-f]{12}'
export const DATA_FILE = new RegExp(`^tarn-([\\da-f]{8}-)?${UUID}(-${UUID})?\\.parquet$`)
export const UNFINISHED_LOG_FILE = new RegExp(`^\\.${UUID}\\.tmp$`)

/** The files that Tarn wrote into a table's folder and that `snapshot`, its latest version, does not use. */
export async function unusedFiles(snapshot: Snapshot, companions: Companions): Promise<UnusedFile[]> {
  const { directory, files } = snapshot
  const live = new Set(files.flatMap((file) => [nameOf(snapshot, file.path), ...companions.namesOf(file)]))
  const unused: UnusedFile[] = []
  for (const file of await filesOfTarn(directory, companions)) {
    const stats = live.has(path.basename(file)) ? null : await orIfMissing(lstat(file), null)
    if (stats) unused.push({ path: file, size: stats.size, modified: stats.mtimeMs })
  }
  return unused
}

/** The unused files. One has not expired while a retained version needs it, or a commit may yet name it. */
export async function withExpiry(
  connection: Connection,
  snapshot: Snapshot,
  companions: Companions,
  retainMs: number,
): Promise<(UnusedFile & { expired: boolean })[]> {
  const cutoff = fileCutoff(snapshot, retainMs)
  const unused = await unusedFiles(snapshot, companions)
  const mayHaveExpired = unused.some(({ modified }) => modified < cutoff)
  const retained = mayHaveExpired ? await namesUsedSince(connection, snapshot, companions, cutoff) : new Set()
  return unused.map((file) => ({
    ...file,
    expired: file.modified < cutoff && !retained.has(path.basename(file.path)),
  }))
}

async function namesUsedSince(
  connection: Connection,
  snapshot: Snapshot,
  companions: Companions,
  since: number,
): Promise<Set<string>> {
  const log = new DeltaLog(snapshot.root, snapshot.directory)
  const listing = await log.list()
  const removed = await connection.tuples<[string, bigint]>(
    await tombstonesSql(connection, log, listing, snapshot, since),
  )
  const names = new Set(removed.map(([uri]) => nameOf(snapshot, uri)))
  // A checkpoint's removes have no tags, and reach back only as far as the retention was when it was written.
  for (const version of listing.commits) {
    for (const { add, remove } of await log.read(commitName(version))) {
      if (remove && (remove.deletionTimestamp ?? 0) >= since) names.add(nameOf(snapshot, remove.path))
      const file = add ?? remove
      if (file && names.has(nameOf(snapshot, file.path)))
        for (const name of companions.namesOf(file)) names.add(name)
    }
  }
  return names
}

/** Tarn's names are unique, and comparing only them keeps a file however the log spells its path. */
function nameOf({ directory }: Snapshot, uri: string): string {
  return path.basename(uriToPath(directory, uri)).toLowerCase()
}

/** Follows no link, and enters no folder that Tarn would not have made. */
async function filesOfTarn(directory: string, companions: Companions): Promise<string[]> {
  const patterns = new Map([
    ['_delta_log', UNFINISHED_LOG_FILE],
    [companions.folder, companions.pattern],
  ])
  const found: string[] = []
  async function visit(folder: string, pattern: RegExp): Promise<void> {
    const entries = await orIfMissing(readdir(folder, { withFileTypes: true }), [])
    const isTop = folder === directory
    if (!isTop && entries.some(({ name }) => name === '_delta_log')) return
    for (const entry of entries) {
      const target = path.join(folder, entry.name)
      const isPartition = pattern === DATA_FILE && entry.name.includes('=')
      const inner = isPartition ? DATA_FILE : isTop && patterns.get(entry.name)
      if (entry.isFile() && pattern.test(entry.name)) found.push(target)
      else if (entry.isDirectory() && inner) await visit(target, inner)
    }
  }
  await visit(directory, DATA_FILE)
  return found.sort()
}
