import { createHash } from 'node:crypto'
import pLimit from 'p-limit'
import type { RawFile } from '../model'
import { changedWhileRead, type ReadBytes, withBytes } from './raw-file'

/**
 * Identifies the first `end` bytes of a file, whatever the steps in which it grew. Whole blocks are folded into
 * `chain`, bar the last one or two, so it can be carried on, or checked at both ends, without the bytes between.
 */
export interface Fingerprint {
  end: number
  /** Of `chain` and the bytes after it. */
  hash: string
  /** These two are absent for a file of under two blocks. */
  chain?: string
  /** Of the first block. */
  head?: string
}

/** Part of the stored format. */
const BLOCK_BYTES = 2 ** 17
/** Hashed in a millisecond or two, so the window is not held up. Handing it to another thread costs as much again. */
const READ_BYTES = 8 * BLOCK_BYTES
/** One is hashed while the other is read. */
const largeFiles = pLimit(2)

/** Of the whole file. Given that of its `earlier` bytes, reads only their tail and what follows. */
export function fingerprint(
  file: RawFile,
  earlier?: Fingerprint,
  signal?: AbortSignal,
): Promise<Fingerprint> {
  const from = chainedBytes(earlier?.end ?? 0)
  const chained = chainedBytes(file.size)
  const hash = async (read: ReadBytes): Promise<Fingerprint> => {
    if (earlier && !(await endsMatch(read, earlier))) throw changedWhileRead(file)
    let { chain, head } = earlier ?? {}
    const buffer = Buffer.allocUnsafe(Math.min(READ_BYTES, chained - from))
    for (let at = from; at < chained; at += READ_BYTES) {
      signal?.throwIfAborted()
      for (const block of hashBlocks(await read(at, Math.min(at + READ_BYTES, chained), buffer))) {
        head ??= shorten(block)
        chain = link(chain, block)
      }
    }
    return { end: file.size, hash: link(chain, await read(chained, file.size)), chain, head }
  }
  return chained - from > READ_BYTES ? largeFiles(() => withBytes(file, hash)) : withBytes(file, hash)
}

/** Whether the file still begins with these bytes. */
export async function beginsWith(file: RawFile, known: Fingerprint, signal?: AbortSignal): Promise<boolean> {
  if (!(await seemsToBeginWith(file, known))) return false
  return (
    !known.chain || (await fingerprint({ ...file, size: known.end }, undefined, signal)).hash === known.hash
  )
}

/** As `beginsWith`, judged by the first block and at least the last. */
export function seemsToBeginWith(file: RawFile, known: Fingerprint): Promise<boolean> {
  return withBytes(file, (read) => endsMatch(read, known))
}

/** The longest of `candidates` that is the whole file, or its beginning up to the end of a line. */
export async function longestBeginning<Known extends Fingerprint>(
  file: RawFile,
  candidates: readonly Known[],
  signal?: AbortSignal,
): Promise<Known | undefined> {
  const fitting = candidates.filter(({ end }) => end > 0 && end <= file.size).sort((a, b) => b.end - a.end)
  if (fitting.length === 0) return undefined
  // One read rules out nearly all: it holds every short candidate, and the first block of a long one.
  const opening = await withBytes(file, (read) => read(0, Math.min(file.size, 2 * BLOCK_BYTES + 1)))
  const head = link(undefined, opening.subarray(0, BLOCK_BYTES))
  for (const known of fitting) {
    const { end } = known
    const isAtLineEnd =
      end === file.size || [opening[end - 1], opening[end]].some((byte) => byte === 10 || byte === 13)
    const matches = known.head
      ? known.head === head && (await beginsWith(file, known, signal))
      : isAtLineEnd && link(undefined, opening.subarray(0, end)) === known.hash
    if (matches) return known
  }
  return undefined
}

async function endsMatch(read: ReadBytes, { end, hash, chain, head }: Fingerprint): Promise<boolean> {
  if (link(chain, await read(chainedBytes(end), end)) !== hash) return false
  return !head || link(undefined, await read(0, BLOCK_BYTES)) === head
}

function chainedBytes(size: number): number {
  return Math.max(0, Math.floor(size / BLOCK_BYTES) - 1) * BLOCK_BYTES
}

function hashBlocks(bytes: Buffer): Buffer[] {
  return Array.from({ length: bytes.length / BLOCK_BYTES }, (_, index) =>
    createHash('sha256')
      .update(bytes.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES))
      .digest(),
  )
}

function link(chain: string | undefined, bytes: Buffer): string {
  return shorten(
    createHash('sha256')
      .update(chain ?? '')
      .update(bytes)
      .digest(),
  )
}

function shorten(digest: Buffer): string {
  return digest.toString('base64url', 0, 16)
}
