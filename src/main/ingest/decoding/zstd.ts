import { Decompress } from 'fzstd'
import { TarnError } from '@shared/errors'
import { assertUnpackedSize, LIMITS, sizeInWords } from '../../system/limits'

/** Four bytes can unpack to 128 KB, and all that one slice gives is held at once. */
const SLICE_BYTES = 2 ** 11

/** Unpacks zstd frames, one or several. Node's own decoder came only with version 22.15. */
export async function* unpackedZstd(
  file: string,
  stored: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer, void> {
  const blocks: Buffer[] = []
  let [packed, unpacked] = [0, 0]
  const decoder: Decompress = new Decompress((block) => {
    if (windowBytes(decoder) > LIMITS.zstdWindowBytes) throw windowTooLarge(file)
    assertUnpackedSize(file, packed, (unpacked += block.length))
    if (block.length > 0) blocks.push(Buffer.from(block))
  })
  for await (const chunk of stored) {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      const slice = chunk.subarray(at, at + SLICE_BYTES)
      packed += slice.length
      decoder.push(slice)
      yield* blocks.splice(0)
    }
  }
  decoder.push(new Uint8Array(), true)
  yield* blocks
}

/** The decoder has no limit of its own. It reserves the window that a frame asks for, and fills it after this block. */
function windowBytes(decoder: Decompress): number {
  return (decoder as unknown as { s?: { w?: Uint8Array } }).s?.w?.length ?? 0
}

function windowTooLarge(file: string): TarnError {
  const message = `The zstd file needs more than ${sizeInWords(LIMITS.zstdWindowBytes)} of memory to unpack.`
  return new TarnError(message, { file, hint: 'Unpack it, or pack it again without --long.' })
}
