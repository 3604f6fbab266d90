import { stat, writeFile } from 'node:fs/promises'
import { LIMITS, lineTooLong } from '../../system/limits'
import type { Layout, LayoutSource, Part, RawFile, Storage } from '../model'
import { contentBytes } from './content-bytes'
import { textDecoder } from './decode-text'
import { decoderFor } from './encodings'
import { lineEndingMender } from './line-endings'
import { WINDOWS_1252 } from './storage'

/** Streams `content` into `target`, and gives the part as it lies there, under the path by which the user knows it. */
export async function plainCopy(
  part: Part,
  storage: Storage,
  content: AsyncIterable<string | Buffer>,
  target: string,
  signal: AbortSignal,
): Promise<Part> {
  await writeFile(target, content, { signal })
  const start = storage.encoding === WINDOWS_1252 ? await startInUtf8(part) : part.start
  const { size } = await stat(target)
  return { ...part, start, file: { ...part.file, content: undefined, absolute: target, size } }
}

/** A file that passed for UTF-8 may have grown into Windows-1252. No other kind of copy is read in part. */
async function startInUtf8({ file, start }: Part): Promise<number> {
  const decode = decoderFor(WINDOWS_1252)
  let length = 0
  for await (const bytes of contentBytes({ ...file, size: start })) {
    length += Buffer.byteLength(decode(bytes) ?? '')
  }
  return length
}

/** A text file as UTF-8 with plain line ends. */
export async function* plainText(
  file: RawFile,
  storage: Storage,
  source: LayoutSource,
  format: Layout['format'],
): AsyncGenerator<string, void> {
  const decode = textDecoder(file, source.name, storage)
  const mend = lineEndingMender(format === 'csv' && !storage.carriageReturns)
  let lineLength = 0
  for await (const bytes of contentBytes(file, storage.packing)) {
    const text = mend(decode(bytes))
    const lastBreak = text.lastIndexOf('\n')
    lineLength = lastBreak < 0 ? lineLength + text.length : text.length - lastBreak
    if (format !== 'json-document' && lineLength > LIMITS.lineBytes) throw lineTooLong(file.path)
    yield text
  }
  yield mend(decode()) + mend()
}
