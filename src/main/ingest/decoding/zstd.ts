import { Decompress } from 'fzstd'
import xxhash from 'xxhash-wasm'
import { TarnError } from '@shared/errors'
import { assertUnpackedSize, LIMITS, sizeInWords } from '../../system/limits'
import { framePieces } from './zstd-frames'

/** Unpacks zstd frames, one or several, and checks their checksums. Node's own decoder came only with version 22.15. */
export async function* unpackedZstd(
  file: string,
  stored: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer, void> {
  const hashes = await xxhash()
  const blocks: Buffer[] = []
  let [packed, unpacked] = [0, 0]
  let hash = hashes.create64()
  const newDecoder = (): Decompress =>
    new Decompress((block) => {
      if (windowBytes(decoder) > LIMITS.zstdWindowBytes) throw windowTooLarge(file)
      assertUnpackedSize(file, packed, (unpacked += block.length))
      hash.update(block)
      if (block.length > 0) blocks.push(Buffer.from(block))
    })
  let decoder = newDecoder()
  for await (const { bytes, end } of framePieces(stored)) {
    packed += bytes.length
    decoder.push(bytes, end !== undefined)
    if (end) {
      if (end.checksum !== null && end.checksum !== Number(BigInt.asUintN(32, hash.digest())))
        throw new Error('A frame does not match its checksum.')
      hash = hashes.create64()
      decoder = newDecoder()
    }
    yield* blocks.splice(0)
  }
}

/** The decoder has no limit of its own. It reserves the window that a frame asks for, and fills it after this block. */
function windowBytes(decoder: Decompress): number {
  return (decoder as unknown as { s?: { w?: Uint8Array } }).s?.w?.length ?? 0
}

function windowTooLarge(file: string): TarnError {
  const message = `The zstd file needs more than ${sizeInWords(LIMITS.zstdWindowBytes)} of memory to unpack.`
  return new TarnError(message, { file, hint: 'Unpack it, or pack it again without --long.' })
}
