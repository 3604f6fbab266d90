import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { TarnError } from '@shared/errors'
import { exists } from '../system/files'
import { portablePath, resolveInside } from '../system/paths'
import type { Snapshot, Tombstone } from './types'

export type TablePlace = Pick<Snapshot, 'root' | 'directory'>

/** How the log names a file inside the table. */
export function pathToUri(directory: string, file: string): string {
  const encode = (segment: string): string => encodeURIComponent(segment).replaceAll('%3D', '=')
  return portablePath(directory, file).split('/').map(encode).join('/')
}

/** The local path that a URI in the log names. It is not yet known to be inside the open folder. */
export function uriToPath(directory: string, uri: string): string {
  if (/^file:/i.test(uri)) return fileURLToPath(uri)
  if (/^[a-z][a-z\d+.-]*:\//i.test(uri)) {
    throw new TarnError(`This table keeps data at ${uri}, outside the open folder.`, {
      hint: 'Tarn reads only local files. Make a full copy of the table, not a shallow clone.',
    })
  }
  return path.resolve(directory, decodeUri(uri))
}

/** The path of a file that the log names, which must exist inside the open folder. */
export async function locate({ root, directory }: TablePlace, uri: string): Promise<string> {
  const file = await resolveInside(root, uriToPath(directory, uri))
  if (await exists(file)) return file
  throw new TarnError('The Delta log names this file, but it is missing.', {
    file: portablePath(root, file),
    hint: 'If this is an old version, it was probably vacuumed: read a later one. Otherwise put the file back, or rebuild the table.',
  })
}

/** What makes two actions speak of the same rows: the path, however it is escaped, and the deletion vector. */
export function fileKey({ path: uri, deletionVector: vector }: Tombstone): string {
  const name = decodeUri(uri).replace(/^file:(\/\/)?/, '')
  return vector ? `${name}\0${vector.storageType}${vector.pathOrInlineDv}@${vector.offset ?? ''}` : name
}

// Some writers leave a bare % unescaped, which `decodeURIComponent` alone refuses.
function decodeUri(uri: string): string {
  return uri.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
}
