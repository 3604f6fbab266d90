import path from 'node:path'
import { constants } from 'node:fs'
import { copyFile, mkdir, stat } from 'node:fs/promises'
import type { Incoming, Placement } from '@shared/contract/import'
import { isDataFile } from '@shared/data-names'
import { TarnError } from '@shared/errors'
import { splitGlob } from '@shared/pipeline/glob'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { flushFile } from '../../delta/write/flush'
import { fingerprint, listFiles, type RawFile, wouldTake } from '../../ingest'
import { exists, isRefusedWrite, orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'
import type { Lakehouse } from '../lakehouse'
import { storableName } from './staged-files'

export type Placed = Omit<Placement, 'missing'> & Pick<Incoming, 'choice'> & { file: RawFile }

/** Finds each file a path that the source reads, and tells whether the source has its bytes or its name already. */
export async function placeFiles(
  { root, staged }: Lakehouse,
  spec: Pick<SourceSpec, 'files'> & Partial<SourceSpec>,
  files: readonly Incoming[],
  signal: AbortSignal,
): Promise<Placed[]> {
  const held = await listFiles(root, spec.files)
  const hashes = new Map<string, string>()
  async function hashOf(file: RawFile): Promise<string> {
    const hash = hashes.get(file.absolute) ?? (await fingerprint(file, undefined, signal)).hash
    hashes.set(file.absolute, hash)
    return hash
  }
  async function twinOf(file: RawFile): Promise<string | null> {
    for (const other of held)
      if (other.size === file.size && (await hashOf(other)) === (await hashOf(file))) return other.path
    return null
  }

  // Case is ignored, as on most desktops.
  const promised = new Set<string>()
  const isThere = async (file: string): Promise<boolean> => exists(await resolveInside(root, file))
  const namesMatter = [spec, ...(spec.for_files ?? [])].some(({ columns = {} }) =>
    Object.values<{ from_name?: string }>(columns).some(({ from_name: pattern }) => pattern),
  )
  async function freePath(wanted: string): Promise<string | null> {
    for (let copy = 1; ; copy++) {
      const file = copy === 1 ? wanted : numbered(wanted, copy, namesMatter)
      if (!wouldTake(spec.files, file)) return null
      if (!promised.has(file.toLowerCase()) && !(await isThere(file))) return file
    }
  }

  const placed: Placed[] = []
  for (const { id, folder, choice } of files) {
    signal.throwIfAborted()
    const file = staged.file(id)
    const wanted = await wantedPath(root, spec.files, folder, file.path)
    const [twin, free] = [await twinOf(file), await freePath(wanted)]
    if (!free && promised.has(wanted.toLowerCase()))
      throw new TarnError(`Two of the files would both become ${wanted}.`, { hint: 'Add one of them.' })
    const state = twin ? 'copy' : (await isThere(wanted)) ? 'clash' : 'new'
    placed.push({ id, file, choice, state, free, other: state === 'clash' ? wanted : twin })
    promised.add((free ?? wanted).toLowerCase())
    if (state === 'new' && free) held.push({ ...file, path: free })
  }
  return placed
}

/** Below the source's folder, in the folders that the file came in if the source looks that deep. */
async function wantedPath(
  root: string,
  globs: readonly string[],
  folder: string,
  name: string,
): Promise<string> {
  const folders = folder.split('/').filter(Boolean).map(storableName)
  const named: string[] = []
  for (const glob of globs) {
    const { base, pattern } = splitGlob(glob)
    const stats = await orIfMissing(stat(await resolveInside(root, base)), null)
    if (!pattern && (stats ? stats.isFile() : isDataFile(base))) {
      named.push(base)
      continue
    }
    const below = folders[0] === path.posix.basename(base) ? folders.slice(1) : folders
    const choices = [...below, name].map((_, skipped) => path.posix.join(base, ...below.slice(skipped), name))
    const taken = choices.find((file) => wouldTake([glob], file))
    if (taken) return taken
  }
  const namesake = named.find((file) => path.posix.basename(file) === name)
  const only = namesake ?? (globs.length === 1 ? named[0] : undefined)
  if (only && wouldTake(globs, only)) return only
  throw new TarnError(`The table reads ${globs.join(', ')}, which would not take ${name}.`, {
    hint: 'Rename the file, or change files in pipeline.yaml.',
  })
}

/** A name that holds a column's value must stay as it is, so then the number is a folder. */
function numbered(file: string, copy: number, keepsName: boolean): string {
  const { dir, base } = path.posix.parse(file)
  const name = keepsName ? `${copy}/${base}` : base.replace(/(\.\w+)?(\.gz|\.zst)?$/i, `_${copy}$&`)
  return path.posix.join(dir, name)
}

/** Copies a file beside its target under a name that no source or listing takes, and gives both paths. */
export async function copyHidden(root: string, { id, file }: Placed, to: string): Promise<[string, string]> {
  const target = await resolveInside(root, to)
  const hidden = path.join(path.dirname(target), `.importing-${id}`)
  await mkdir(path.dirname(target), { recursive: true })
  await copyFile(file.absolute, hidden, constants.COPYFILE_FICLONE)
  await flushFile(hidden)
  return [hidden, target]
}

export function explainRefusal(cause: unknown): never {
  if (!isRefusedWrite(cause)) throw cause
  throw new TarnError('This folder cannot be written to.', { hint: 'Import into another.' }, { cause })
}
