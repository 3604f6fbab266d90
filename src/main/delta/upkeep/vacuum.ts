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
  /** False while an earlier version needs it, or it is too young to be sure that no commit will name it. */
  expired: boolean
}

/** Files that a table's data files depend on, in one folder of the table. */
export interface Companions {
  folder: string
  pattern: RegExp
  namesOf: (file: Tombstone) => string[]
}

const UUID = '[\\da-f]{8}(-[\\da-f]{4}){3}-[\\da-f]{12}'
const DATA_FILE = new RegExp(`^tarn-${UUID}(-${UUID})?\\.parquet$`)
const UNFINISHED_LOG_FILE = new RegExp(`^\\.${UUID}\\.tmp$`)

/** The files that Tarn wrote into a table's folder and that `snapshot`, its latest version, does not use. */
export async function unusedFiles(
  connection: Connection,
  snapshot: Snapshot,
  companions: Companions,
): Promise<UnusedFile[]> {
  const { root, directory, files } = snapshot
  const log = new DeltaLog(root, directory)
  // Tarn's names are unique, and comparing only them keeps a file however the log spells its path.
  const nameOf = (uri: string): string => path.basename(uriToPath(directory, uri)).toLowerCase()
  const live = new Set(files.flatMap((file) => [nameOf(file.path), ...companions.namesOf(file)]))
  const listing = await log.list()
  const removed = await connection.tuples<[string, bigint]>(
    await tombstonesSql(connection, log, listing, snapshot),
  )
  const retained = new Set(removed.map(([uri]) => nameOf(uri)))
  // A checkpoint's removes have no tags, so the commits tell what those files depend on.
  for (const version of listing.commits) {
    for (const { add, remove } of await log.read(commitName(version))) {
      const file = add ?? remove
      if (file && retained.has(nameOf(file.path)))
        for (const name of companions.namesOf(file)) retained.add(name)
    }
  }

  const cutoff = fileCutoff(snapshot)
  const unused: UnusedFile[] = []
  for (const file of await filesOfTarn(directory, companions)) {
    const name = path.basename(file)
    const stats = live.has(name) ? null : await orIfMissing(lstat(file), null)
    if (stats)
      unused.push({ path: file, size: stats.size, expired: !retained.has(name) && stats.mtimeMs < cutoff })
  }
  return unused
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
