import { createHash, webcrypto } from 'node:crypto'
import { type RawFile, withBytes } from './raw-file'

export interface Content {
  hash: string
  endsWithNewline: boolean
}

/** Part of the stored format: the hash is the SHA-256 of the SHA-256s of blocks of this size. */
const BLOCK_BYTES = 4 * 2 ** 20
/** Below this, handing a block to another thread takes longer than hashing it. */
const INLINE_BYTES = 2 ** 16
const CACHED_FILES = 100_000

const cache = new Map<string, { stamp: string; ranges: Map<string, Content> }>()

/** Identifies the bytes from `start` up to `end`. Remembered for as long as the file keeps its stamp. */
export async function hashContent(
  file: RawFile,
  start: number,
  end: number,
  signal?: AbortSignal,
): Promise<Content> {
  let known = cache.get(file.absolute)
  if (known?.stamp !== file.stamp) {
    if (cache.size >= CACHED_FILES) cache.clear()
    known = { stamp: file.stamp, ranges: new Map() }
    cache.set(file.absolute, known)
  }
  const range = `${start}-${end}`
  const content = known.ranges.get(range) ?? (await readAndHash(file, start, end, signal))
  known.ranges.set(range, content)
  return content
}

function readAndHash(file: RawFile, start: number, end: number, signal?: AbortSignal): Promise<Content> {
  return withBytes(file, async (read) => {
    const whole = createHash('sha256')
    let endsWithNewline = false
    for (let at = start; at < end; at += BLOCK_BYTES) {
      signal?.throwIfAborted()
      const block = await read(at, Math.min(at + BLOCK_BYTES, end))
      endsWithNewline = block.at(-1) === 0x0a
      whole.update(
        block.length < INLINE_BYTES
          ? createHash('sha256').update(block).digest()
          : new Uint8Array(await webcrypto.subtle.digest('SHA-256', block)),
      )
    }
    return { hash: whole.digest().toString('base64url', 0, 16), endsWithNewline }
  })
}
