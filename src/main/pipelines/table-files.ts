import { readdir } from 'node:fs/promises'
import path from 'node:path'
import { uriToPath } from '../delta/file-paths'
import { commitName, DeltaLog } from '../delta/log/delta-log'
import type { Snapshot } from '../delta/types'
import { DATA_FILE, UNFINISHED_LOG_FILE } from '../delta/upkeep/vacuum'
import { portablePath } from '../system/paths'
import { ERASED_MARK } from './owned-table'
import { REJECTS_FILE, REJECTS_FOLDER } from './sources/rejected-rows'

export const LOG_FOLDER = '_delta_log'

/** Commits, checkpoints and checksums of any writer. */
const LOG_FILE = /^\.?(\d{20}\.|_last_(checkpoint|vacuum_info))/

/** Every file in a table's folder, by absolute path. A link counts as a file, and is not followed. */
export async function tableFolderFiles(snapshot: Snapshot): Promise<{ own: string[]; others: string[] }> {
  const { directory } = snapshot
  const logged = await loggedFiles(snapshot)
  const isOwn = (file: string): boolean => {
    const name = path.basename(file)
    const [top = '', ...below] = portablePath(directory, path.dirname(file)).split('/')
    if (top === LOG_FOLDER)
      return LOG_FILE.test(name) || UNFINISHED_LOG_FILE.test(name) || below[0]?.startsWith('_') === true
    if (top === REJECTS_FOLDER) return REJECTS_FILE.test(name)
    // Spark keeps a checksum beside each file that it writes.
    const checked = path.join(path.dirname(file), name.replace(/^\.(.+)\.crc$/, '$1'))
    const isInPlace = [top, ...below].every((folder) => folder === '' || folder.includes('='))
    return logged.has(checked) || (isInPlace && (DATA_FILE.test(name) || name === ERASED_MARK))
  }
  const files = await filesBelow(directory)
  return { own: files.filter(isOwn), others: files.filter((file) => !isOwn(file)) }
}

/** The data files of any version that the log still has, whoever wrote them. */
async function loggedFiles({ root, directory, files }: Snapshot): Promise<Set<string>> {
  const log = new DeltaLog(root, directory)
  const uris = files.map((file) => file.path)
  for (const version of (await log.list()).commits) {
    for (const { remove } of await log.read(commitName(version))) if (remove) uris.push(remove.path)
  }
  return new Set(uris.map((uri) => uriToPath(directory, uri)))
}

async function filesBelow(folder: string): Promise<string[]> {
  const files: string[] = []
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const target = path.join(folder, entry.name)
    for (const file of entry.isDirectory() ? await filesBelow(target) : [target]) files.push(file)
  }
  return files.sort()
}
