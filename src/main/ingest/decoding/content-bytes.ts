import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { TarnError } from '@shared/errors'
import { errorCode } from '../../system/files'
import { assertUnpackedSize } from '../../system/limits'
import { withBytes } from '../files/raw-file'
import type { RawFile } from '../model'

const CHUNK_BYTES = 2 ** 18

/** A file's bytes in order, unpacked if it is a gzip of one member or several. */
export async function* contentBytes(file: RawFile, gzip: boolean): AsyncGenerator<Buffer, void> {
  if (!gzip) return yield* storedBytes(file)
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES })
  // A failure on either side surfaces in the loop below.
  pipeline(Readable.from(storedBytes(file), { highWaterMark: 1 }), gunzip, () => undefined)
  let unpacked = 0
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      unpacked += chunk.length
      assertUnpackedSize(file.path, gunzip.bytesWritten, unpacked)
      yield chunk
    }
  } catch (cause) {
    if (!errorCode(cause)?.startsWith('Z_')) throw cause
    const details = { file: file.path, hint: 'Copy or download it again.' }
    throw new TarnError('The gzip file is damaged or cut short.', details, { cause })
  }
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
