import { TarnError } from '@shared/errors'
import { withBytes } from '../files/raw-file'
import type { LayoutSource, RawFile, Storage } from '../model'
import { contentBytes, firstBytes } from './content-bytes'
import { textDecoder } from './decode-text'
import { detectEncoding } from './encodings'
import { lineEndingMender } from './line-endings'
import { UTF8 } from './storage'

/** The start of a file, as the readers will see it. */
export interface FileHead {
  kind: 'text' | 'zip' | 'parquet'
  text: string
  whole: boolean
  /** Absent where DuckDB can read the file as it lies. */
  storage?: Storage
}

export const HEAD_BYTES = 2 ** 18

const UNREADABLE: [signature: RegExp, what: string, hint: string][] = [
  [
    /^d0cf11e0/,
    'an old .xls workbook, or a workbook with a password',
    'Save it as .xlsx without a password, or as CSV.',
  ],
  [/^1f8b/, 'compressed with gzip twice', 'Unpack it.'],
  [/^(28b52ffd|fd377a58|377abcaf|425a683.314159)/, 'compressed in another way than gzip', 'Unpack it.'],
]

export async function readHead(file: RawFile, source: LayoutSource): Promise<FileHead> {
  const stored = await withBytes(file, (read) => read(0, Math.min(file.size, HEAD_BYTES)))
  const gzip = stored.toString('hex', 0, 2) === '1f8b'
  const { bytes, whole } = gzip
    ? await firstBytes(contentBytes(file, true), HEAD_BYTES)
    : { bytes: stored, whole: stored.length === file.size }
  const signature = bytes.toString('hex', 0, 8)
  if (/\.parquet(\.gz)?$/i.test(file.path) ? bytes.length > 0 : signature.startsWith('5041523115')) {
    return { kind: 'parquet', text: '', whole, storage: gzip ? { gzip } : undefined }
  }
  if (signature.startsWith('504b0304')) return { kind: 'zip', text: '', whole, storage: { gzip } }
  for (const [pattern, what, hint] of UNREADABLE) {
    if (pattern.test(signature)) {
      throw new TarnError(`The file is ${what}, which Tarn cannot read.`, { file: file.path, hint })
    }
  }

  const storage: Storage = { gzip, ...detectEncoding(file, bytes, whole, source.spec.encoding) }
  const decoded = textDecoder(file, source.name, storage)(bytes).replace(/^\uFEFF/, '')
  storage.carriageReturns = decoded.includes('\r') && !decoded.includes('\n')
  const mend = lineEndingMender(!storage.carriageReturns)
  const text = mend(decoded) + (whole ? mend() : '')
  const isPlain = !gzip && storage.encoding === UTF8 && decoded.startsWith(text)
  return { kind: 'text', text, whole, storage: isPlain ? undefined : storage }
}
