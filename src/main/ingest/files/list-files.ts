import path from 'node:path'
import { readdir, realpath, stat } from 'node:fs/promises'
import picomatch from 'picomatch'
import { TarnError } from '@shared/errors'
import { splitGlob } from '@shared/pipeline/glob'
import { errorCode, orIfMissing } from '../../system/files'
import { isInside, portablePath } from '../../system/paths'
import type { RawFile } from '../model'
import { isDataFile, isIgnored } from '../../../shared/data-names'
import { statFiles } from './raw-file'
import { spareArchives } from './spare-archives'

export interface Listing {
  files: RawFile[]
  /** Found where the globs point, and not taken. */
  passedOver: { path: string; reason: string }[]
}

const TARN_FOLDER = /^(Tables|pipelines|\.tarn)(\/|$)/i

/** DuckDB's order for text, which is that of UTF-8 bytes rather than JavaScript's UTF-16 units. */
export function comparePaths(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b))
}

/** The files that match, sorted by path. `root` must be a real path. */
export async function listFiles(root: string, globs: readonly string[]): Promise<RawFile[]> {
  return (await searchFiles(root, globs)).files
}

/** As `listFiles`, and says what was passed over. A folder's name stands for all the data files below it. */
export async function searchFiles(root: string, globs: readonly string[]): Promise<Listing> {
  const files = new Set<string>()
  const named = new Set<string>()
  const passedOver = new Map<string, string>()
  for (const written of globs) {
    const glob = normalizeGlob(written)
    const reach = reachOf(glob)
    const { base } = splitGlob(glob)
    for (const { file, barred } of await walk(root, base)) {
      const { isNamed, below, isTaken } = reach(file)
      if (barred) passedOver.set(file, barred)
      else if (isTaken) files.add(file)
      else if (below) passedOver.set(file, 'it is not a data file')
      if (isNamed) named.add(file)
    }
  }
  for (const [file, reason] of [...(await spareArchives(root, [...files])), ...spareMaps([...files])]) {
    if (named.has(file)) continue
    files.delete(file)
    passedOver.set(file, reason)
  }
  return {
    files: await statFiles(root, [...files].sort(comparePaths)),
    passedOver: [...passedOver]
      .filter(([file]) => !files.has(file))
      .map(([file, reason]) => ({ path: file, reason }))
      .sort((a, b) => comparePaths(a.path, b.path)),
  }
}

/** Whether the globs would take a file at this path, which need not exist yet. */
export function wouldTake(globs: readonly string[], file: string): boolean {
  return !TARN_FOLDER.test(file) && globs.some((glob) => reachOf(normalizeGlob(glob))(file).isTaken)
}

function reachOf(glob: string): (file: string) => Record<'isNamed' | 'below' | 'isTaken', boolean> {
  const matches = picomatch(glob, { windows: false })
  return (file) => {
    const isNamed = file === glob || (!glob.endsWith('**') && matches(file))
    const below = file.startsWith(`${glob}/`) || matches(file)
    return { isNamed, below, isTaken: isNamed || (below && isDataFile(file)) }
  }
}

/** A map that lies among tables, such as the outlines of their regions, is no part of them. */
function spareMaps(files: readonly string[]): [file: string, reason: string][] {
  const maps = files.filter((file) => /\.geojson$/i.test(file))
  const reason = 'it is a map among other data, so it needs a source of its own'
  return maps.length < files.length ? maps.map((file) => [file, reason]) : []
}

function normalizeGlob(glob: string): string {
  if (path.win32.isAbsolute(glob) || glob.split(/[\\/]/).includes('..')) {
    throw new TarnError(`${glob} leads outside the open folder.`, {
      hint: 'Write it relative to the lakehouse, such as Files/raw/**.',
    })
  }
  return path.posix.normalize(glob).replace(/\/$/, '')
}

interface Found {
  file: string
  /** Why the path may not be read. */
  barred?: string
}

/** `ancestors` holds the real folders above `file`, so that a link to one of them is not followed for ever. */
async function walk(root: string, file: string, ancestors: readonly string[] = []): Promise<Found[]> {
  if (TARN_FOLDER.test(file)) return []
  const real = await realpath(path.join(root, file)).catch((error: unknown) => {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(errorCode(error) ?? '')) return null
    throw error
  })
  if (real === null || ancestors.includes(real)) return []
  if (!isInside(root, real)) return [{ file, barred: 'it leads outside the open folder' }]
  if (TARN_FOLDER.test(portablePath(root, real))) return []
  const stats = await orIfMissing(stat(real), null)
  if (!stats?.isDirectory()) return stats?.isFile() ? [{ file }] : []
  return walkFolder(root, { file, real }, ancestors)
}

async function walkFolder(
  root: string,
  { file, real }: { file: string; real: string },
  ancestors: readonly string[],
): Promise<Found[]> {
  const entries = await orIfMissing(readdir(real, { withFileTypes: true }), [])
  const above = [...ancestors, real]
  const found = await Promise.all(
    entries
      .filter((entry) => !isIgnored(entry.name))
      .map(async (entry) => {
        const child = path.posix.join(file, entry.name)
        if (entry.isFile()) return [{ file: child }]
        // A plain folder lies where it seems to. Only a link, or one of the root's own, needs a closer look.
        const folder = { file: child, real: path.join(real, entry.name) }
        const isPlain = entry.isDirectory() && real !== root && !above.includes(folder.real)
        return isPlain ? walkFolder(root, folder, above) : walk(root, child, above)
      }),
  )
  return found.flat()
}
