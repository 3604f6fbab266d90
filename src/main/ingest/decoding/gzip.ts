import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { assertUnpackedSize } from '../../system/limits'

const CHUNK_BYTES = 2 ** 18

/** Unpacks a gzip of one member or several. */
export async function* gunzipped(file: string, stored: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES })
  // A failure on either side surfaces in the loop below.
  pipeline(Readable.from(stored, { highWaterMark: 1 }), gunzip, () => undefined)
  let unpacked = 0
  for await (const chunk of gunzip as AsyncIterable<Buffer>) {
    unpacked += chunk.length
    assertUnpackedSize(file, gunzip.bytesWritten, unpacked)
    yield chunk
  }
}
