import { TarnError } from '@shared/errors'
import { errorCode } from '../../system/files'
import { withBytes } from '../files/raw-file'
import type { Packing, RawFile } from '../model'
import { gunzipped } from './gzip'
import { memberBytes } from './zip'
import { unpackedZstd } from './zstd'

const CHUNK_BYTES = 2 ** 18

/** A file's bytes in order, unpacked. Every packing is held to the same limit of size. */
export async function* contentBytes(file: RawFile, packing?: Packing): AsyncGenerator<Buffer, void> {
  if (!packing) return yield* storedBytes(file)
  try {
    if (packing.kind === 'zip') yield* memberBytes(file, packing.member)
    else yield* (packing.kind === 'gzip' ? gunzipped : unpackedZstd)(file.path, storedBytes(file))
  } catch (cause) {
    // A fault of the disk or of the system has a code such as EIO, and says nothing of the file.
    if (cause instanceof TarnError || /^E[A-Z]+$/.test(errorCode(cause) ?? '')) throw cause
    const details = { file: file.path, hint: 'Copy or download it again.' }
    throw new TarnError(`The ${packing.kind} file is damaged or cut short.`, details, { cause })
  }
}

/** The compression that a file's first bytes show. A zstd file may begin with a frame that is to be skipped. */
export function compressionOf(start: Buffer): Packing | undefined {
  const signature = start.toString('hex', 0, 4)
  if (signature.startsWith('1f8b')) return { kind: 'gzip' }
  return /^(28b52ffd|5.2a4d18)/.test(signature) ? { kind: 'zstd' } : undefined
}

/** At most `length` bytes, and whether those are all. */
export async function firstBytes(
  chunks: AsyncIterable<Buffer>,
  length: number,
): Promise<{ bytes: Buffer; whole: boolean }> {
  const taken: Buffer[] = []
  let size = 0
  for await (const chunk of chunks) {
    taken.push(chunk)
    size += chunk.length
    if (size > length) return { bytes: Buffer.concat(taken, length), whole: false }
  }
  return { bytes: Buffer.concat(taken), whole: true }
}

async function* storedBytes(file: RawFile): AsyncGenerator<Buffer, void> {
  for (let at = 0; at < file.size; at += CHUNK_BYTES) {
    yield await withBytes(file, (read) => read(at, Math.min(at + CHUNK_BYTES, file.size)))
  }
}
