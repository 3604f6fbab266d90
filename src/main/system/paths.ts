import { lstat, realpath } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { orIfMissing } from './files'

export function isInside(folder: string, target: string): boolean {
  const relative = path.relative(folder, target)
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative)
}

/** The form in which paths are stored and shown: relative, with forward slashes on every system. */
export function portablePath(root: string, target: string): string {
  return path.relative(root, target).split(path.sep).join('/')
}

/**
 * Resolves a path that came from the folder's own content, and refuses one that leaves `root` by `..` or
 * through a link. `root` must be a real path. The target need not exist.
 */
export async function resolveInside(root: string, ...segments: string[]): Promise<string> {
  const target = path.resolve(root, ...segments)
  if (!isInside(root, target) || !isInside(root, await realpathOfNearest(root, target))) {
    throw new TarnError(`${portablePath(root, target)} leads outside the open folder.`, {
      hint: 'Tarn reads and writes only inside it. Copy the files in rather than link to them.',
    })
  }
  return target
}

async function realpathOfNearest(root: string, target: string): Promise<string> {
  const real = await orIfMissing(realpath(target), null)
  if (real !== null) return real
  // A write to such a link would create its target, wherever that is.
  if ((await orIfMissing(lstat(target), null))?.isSymbolicLink()) {
    throw new TarnError(`${portablePath(root, target)} is a link to something that does not exist.`, {
      hint: 'Delete the link, or put the file itself in its place.',
    })
  }
  const parent = path.dirname(target)
  // On Windows even the top of a path can be missing, once its drive is unplugged.
  return parent === target ? target : path.join(await realpathOfNearest(root, parent), path.basename(target))
}
