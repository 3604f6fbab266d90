import { stat, writeFile } from 'node:fs/promises'
import { LIMITS, lineTooLong } from '../../system/limits'
import type { Layout, LayoutSource } from '../formats/detect-layout'
import type { RawFile } from '../files/raw-file'
import type { Part } from '../model'
import { sheetCsv } from '../formats/xlsx/sheet-csv'
import { contentBytes } from './content-bytes'
import { NotUtf8, textDecoder } from './decode-text'
import { decoderFor } from './encodings'
import { lineEndingMender } from './line-endings'
import { type Storage, UTF8, WINDOWS_1252 } from './storage'

/** Streams a part's file into `target`, in a form that DuckDB reads. It keeps the path by which the user knows it. */
export async function plainCopy(
  part: Part,
  layout: Layout,
  source: LayoutSource,
  target: string,
  signal: AbortSignal,
): Promise<Part> {
  const { file } = part
  const write = async (storage: Storage): Promise<Part> => {
    await writeFile(target, plainContent(file, layout, storage, source), { signal })
    const start = storage.encoding === WINDOWS_1252 ? await startInUtf8(part) : part.start
    return {
      ...part,
      start,
      file: { ...file, content: undefined, absolute: target, size: (await stat(target)).size },
    }
  }
  const storage = layout.storage ?? { gzip: false, encoding: UTF8, guessed: !source.spec.encoding }
  return write(storage).catch((error: unknown) => {
    if (!(error instanceof NotUtf8)) throw error
    return write({ ...storage, encoding: WINDOWS_1252 })
  })
}

/** A file that passed for UTF-8 may have grown into Windows-1252. No other kind of copy is read in part. */
async function startInUtf8({ file, start }: Part): Promise<number> {
  const decode = decoderFor(WINDOWS_1252)
  let length = 0
  for await (const bytes of contentBytes({ ...file, size: start }, false)) {
    length += Buffer.byteLength(decode(bytes) ?? '')
  }
  return length
}

async function* plainContent(
  file: RawFile,
  { format }: Layout,
  storage: Storage,
  source: LayoutSource,
): AsyncGenerator<string | Buffer, void> {
  if (storage.workbook) return yield* sheetCsv(file, storage.gzip, storage.workbook)
  if (format === 'parquet') return yield* contentBytes(file, storage.gzip)
  const decode = textDecoder(file, source.name, storage)
  const mend = lineEndingMender(format === 'csv' && !storage.carriageReturns)
  let lineLength = 0
  for await (const bytes of contentBytes(file, storage.gzip)) {
    const text = mend(decode(bytes))
    const lastBreak = text.lastIndexOf('\n')
    lineLength = lastBreak < 0 ? lineLength + text.length : text.length - lastBreak
    if (format !== 'json-document' && lineLength > LIMITS.lineBytes) throw lineTooLong(file.path)
    yield text
  }
  yield mend(decode()) + mend()
}
