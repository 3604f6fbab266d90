import path from 'node:path'
import type { Dirent } from 'node:fs'
import { readdir, realpath, stat } from 'node:fs/promises'
import { isDataFile, spareArchives } from '../../ingest'
import { errorCode, exists, orIfMissing } from '../../system/files'
import { isInside } from '../../system/paths'

export interface WalkedFolder {
  /** Relative, with forward slashes. The open folder is `.`. */
  path: string
  /** The paths of the data files directly in it. */
  files: string[]
  folders: WalkedFolder[]
  /** The format whose own metadata decides which files count. Such a folder is not searched. */
  table?: 'delta' | 'iceberg' | 'hudi'
  /** Why its content is unknown. */
  skipped?: string
  /** When its list of entries last changed. Absent where that was too recent to rule out another change. */
  modified?: number
}

export interface WalkLimits {
  depth: number
  entries: number
}

const LIMITS: WalkLimits = { depth: 20, entries: 200_000 }
const FOLDERS_AT_ONCE = 64
const CLOCK_TICK_MS = 50
const SKIPPED = /^(\.|(node_modules|__MACOSX|_tarn|_temporary|_spark_metadata|_checkpoints?)$)/
/** Pipelines' own files, and what a first run has written but not yet committed. */
const NOT_DATA = /^pipelines$|^Tables\/.*\/tarn-[^/]*\.parquet$/

/** The open folder's tree, level by level, so that a limit costs only the deepest folders. */
export async function walk(root: string, limits = LIMITS): Promise<WalkedFolder> {
  const top: WalkedFolder = { path: '.', files: [], folders: [] }
  let visited = 0
  for (let level = [top], depth = 0; level.length > 0; depth++) {
    for (let start = 0; start < level.length; start += FOLDERS_AT_ONCE) {
      const beyond =
        (depth > limits.depth && `it is more than ${limits.depth} folders deep`) ||
        (visited > limits.entries &&
          `Tarn stops after ${limits.entries.toLocaleString('en-US')} files and folders`)
      const reading = level.slice(start, start + FOLDERS_AT_ONCE).map(async (folder) => {
        if (beyond) folder.skipped ??= beyond
        if (folder.skipped) return
        try {
          const entries = await read(root, folder)
          visited += entries
        } catch (error) {
          folder.skipped = `it cannot be opened (${errorCode(error)})`
        }
      })
      await Promise.all(reading)
    }
    level = level.flatMap((folder) => folder.folders)
  }
  return top
}

/** The folder and all below it. */
export function foldersIn(folder: WalkedFolder): WalkedFolder[] {
  return [folder, ...folder.folders.flatMap(foldersIn)]
}

/** Fills in the folder, and gives the number of entries seen. */
async function read(root: string, folder: WalkedFolder): Promise<number> {
  const absolute = path.join(root, folder.path)
  if (await exists(path.join(absolute, '_delta_log'))) {
    folder.table = 'delta'
    return 0
  }
  const modified = (await orIfMissing(stat(absolute), null))?.mtimeMs
  if (modified !== undefined && Math.abs(Date.now() - modified) > CLOCK_TICK_MS) folder.modified = modified
  const entries = await orIfMissing(readdir(absolute, { withFileTypes: true }), [])
  folder.table = await unsupportedFormat(absolute, entries)
  if (folder.table) return entries.length

  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const child = path.posix.join(folder.path, entry.name)
    if (SKIPPED.test(entry.name) || NOT_DATA.test(child)) continue
    const target = entry.isSymbolicLink() ? await follow(root, child) : entry
    if (target === 'outside') {
      folder.folders.push({
        path: child,
        files: [],
        folders: [],
        skipped: 'it leads outside the open folder',
      })
    } else if (target?.isDirectory()) folder.folders.push({ path: child, files: [], folders: [] })
    else if (target?.isFile() && isDataFile(entry.name)) folder.files.push(child)
  }
  const spare = await spareArchives(root, folder.files)
  folder.files = folder.files.filter((file) => !spare.has(file))
  return entries.length
}

async function unsupportedFormat(folder: string, entries: Dirent[]): Promise<WalkedFolder['table']> {
  if (entries.some(({ name }) => name === '.hoodie')) return 'hudi'
  if (!entries.some((entry) => entry.name === 'metadata' && entry.isDirectory())) return undefined
  const names = await orIfMissing(readdir(path.join(folder, 'metadata')), [])
  return names.some((name) => /\.metadata\.json(\.gz)?$/.test(name)) ? 'iceberg' : undefined
}

/** Null for a link that is broken or leads back up the tree. */
async function follow(
  root: string,
  link: string,
): Promise<Pick<Dirent, 'isFile' | 'isDirectory'> | 'outside' | null> {
  const real = await realpath(path.join(root, link)).catch(() => null)
  if (real === null) return null
  if (!isInside(root, real)) return 'outside'
  for (let above = link; above !== '.';) {
    above = path.posix.dirname(above)
    if (isInside(real, await realpath(path.join(root, above)))) return null
  }
  return stat(real)
}
