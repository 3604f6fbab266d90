// The layout is that of RFC 8878, section 3.1. Only the headers are read here: the decoder checks all else.

/** Bytes of a frame, in the order of the file. */
export interface FramePiece {
  bytes: Buffer
  /** On a frame's last piece. The checksum is null where the frame has none. */
  end?: { checksum: number | null }
}

const MAGIC = 0xfd2fb528
/** Shifted by four bits, which may be any. */
const SKIPPABLE_MAGIC = 0x184d2a5
const REPEATED_BYTE_BLOCK = 1

/** Cuts a zstd file at the ends of its frames, and leaves out the frames that are to be skipped. */
export async function* framePieces(stored: AsyncIterable<Buffer>): AsyncGenerator<FramePiece, void> {
  const chunks = stored[Symbol.asyncIterator]()
  let held: Buffer = Buffer.alloc(0)
  const has = async (count: number): Promise<boolean> => {
    while (held.length < count) {
      const next = await chunks.next()
      if (next.done) return false
      held = Buffer.concat([held, next.value])
    }
    return true
  }
  const take = async (count: number): Promise<Buffer> => {
    if (!(await has(count))) throw new Error('The file ends inside a frame.')
    const taken = held.subarray(0, count)
    held = held.subarray(count)
    return taken
  }
  try {
    while (await has(1)) {
      const magic = await take(4)
      if (magic.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC) {
        for (let left = (await take(4)).readUInt32LE(); left > 0;)
          left -= (await take(Math.min(left, 2 ** 16))).length
        continue
      }
      if (magic.readUInt32LE() !== MAGIC) throw new Error('No frame begins here.')
      const flags = (await take(1)).readUInt8()
      yield { bytes: Buffer.concat([magic, Buffer.of(flags), await take(headerBytes(flags))]) }
      for (let isLast = false; !isLast;) {
        const header = await take(3)
        const bits = header.readUIntLE(0, 3)
        isLast = Boolean(bits & 1)
        const size = ((bits >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : bits >> 3
        yield { bytes: Buffer.concat([header, await take(size)]) }
      }
      const checksum = await take(flags & 4 ? 4 : 0)
      yield { bytes: checksum, end: { checksum: checksum.length > 0 ? checksum.readUInt32LE() : null } }
    }
  } finally {
    await chunks.return?.()
  }
}

/** Those after the flags: the size of the window, the id of a dictionary and the size of the content. */
function headerBytes(flags: number): number {
  const isOneSegment = Boolean(flags & 32)
  const dictionary = [0, 1, 2, 4][flags & 3] ?? 0
  const content = [Number(isOneSegment), 2, 4, 8][flags >> 6] ?? 0
  return Number(!isOneSegment) + dictionary + content
}
