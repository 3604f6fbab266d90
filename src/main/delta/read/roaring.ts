// The portable format of 64-bit Roaring bitmaps: https://github.com/RoaringBitmap/RoaringFormatSpec

const COOKIE_WITHOUT_RUNS = 12346
const COOKIE_WITH_RUNS = 12347
const LARGEST_ARRAY = 4096
const CONTAINER_BITS = 2 ** 16

/** Calls `visit` with each member, in ascending order. Throws a RangeError on damaged data. */
export function forEachMember(data: Buffer, visit: (member: number) => void): void {
  let at = 8
  for (let buckets = data.readUInt32LE(0); buckets > 0; buckets--) {
    const high = data.readUInt32LE(at) * 2 ** 32
    at = readBucket(data, at + 4, (low) => visit(high + low))
  }
}

/** Reads one 32-bit bitmap, and returns where it ends. */
function readBucket(data: Buffer, start: number, visit: (member: number) => void): number {
  const hasRuns = data.readUInt16LE(start) === COOKIE_WITH_RUNS
  if (!hasRuns && data.readUInt32LE(start) !== COOKIE_WITHOUT_RUNS)
    throw new RangeError('Not a Roaring bitmap.')
  const containers = hasRuns ? data.readUInt16LE(start + 2) + 1 : data.readUInt32LE(start + 4)
  const header = hasRuns ? start + 4 + Math.ceil(containers / 8) : start + 8
  const hasOffsets = !hasRuns || containers >= 4
  let at = header + containers * (hasOffsets ? 8 : 4)
  const next = (): number => data.readUInt16LE((at += 2) - 2)
  const isSet = (from: number, bit: number): boolean =>
    (data.readUInt8(from + (bit >> 3)) & (1 << (bit & 7))) !== 0

  for (let index = 0; index < containers; index++) {
    const base = data.readUInt16LE(header + index * 4) * CONTAINER_BITS
    const size = data.readUInt16LE(header + index * 4 + 2) + 1
    if (hasRuns && isSet(start + 4, index)) {
      for (let runs = next(); runs > 0; runs--) {
        const first = base + next()
        const last = first + next()
        for (let member = first; member <= last; member++) visit(member)
      }
    } else if (size <= LARGEST_ARRAY) {
      for (let count = 0; count < size; count++) visit(base + next())
    } else {
      for (let bit = 0; bit < CONTAINER_BITS; bit++) if (isSet(at, bit)) visit(base + bit)
      at += CONTAINER_BITS / 8
    }
  }
  return at
}
