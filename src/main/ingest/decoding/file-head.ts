import { TarnError } from '@shared/errors'
import { withBytes } from '../files/raw-file'
import type { LayoutSource, RawFile, Storage } from '../model'
import { compressionOf, contentBytes, firstBytes } from './content-bytes'
import { textDecoder } from './decode-text'
import { detectEncoding } from './encodings'
import { hasLoneReturn, lineEndingMender } from './line-endings'
import { UTF8 } from './storage'
import { chooseMember } from './zip'

/** The start of a file, as the readers will see it. */
export interface FileHead {
  kind: 'text' | 'workbook' | 'parquet'
  /** The name that tells the format: the file's own without `.gz`, or that of an archive's member. */
  name: string
  text: string
  whole: boolean
  /** Absent where DuckDB can read the file as it lies. */
  storage?: Storage
}

export const HEAD_BYTES = 2 ** 18

const ZIP = /^504b(0304|0506)/
const UNREADABLE: [signature: RegExp, what: string, hint: string][] = [
  [
    /^d0cf11e0/,
    'an old .xls workbook, or a workbook with a password',
    'Save it as .xlsx without a password, or as CSV.',
  ],
  [/^(1f8b|28b52ffd)/, 'compressed twice', 'Unpack it.'],
  [/^(fd377a58|377abcaf|425a683.314159)/, 'compressed in another way than gzip, zstd or zip', 'Unpack it.'],
]

export async function readHead(file: RawFile, source: LayoutSource): Promise<FileHead> {
  const stored = await withBytes(file, (read) => read(0, Math.min(file.size, HEAD_BYTES)))
  const isZip = ZIP.test(stored.toString('hex', 0, 4))
  const packing = isZip ? await chooseMember(file, source) : compressionOf(stored)
  const name = packing?.kind === 'zip' ? packing.member : file.path.replace(/\.(gz|zst)$/i, '')
  const { bytes, whole } = packing
    ? await firstBytes(contentBytes(file, packing), HEAD_BYTES)
    : { bytes: stored, whole: stored.length === file.size }
  const signature = bytes.toString('hex', 0, 8)
  if (/\.parquet$/i.test(name) ? bytes.length > 0 : signature.startsWith('5041523115')) {
    return { kind: 'parquet', name, text: '', whole, storage: packing && { packing } }
  }
  if (ZIP.test(signature)) return { kind: 'workbook', name, text: '', whole, storage: { packing } }
  for (const [pattern, what, hint] of UNREADABLE) {
    if (pattern.test(signature)) {
      throw new TarnError(`The file is ${what}, which Tarn cannot read.`, { file: file.path, hint })
    }
  }

  const storage: Storage = { packing, ...detectEncoding(file, bytes, whole, source.spec.encoding) }
  const decoded = textDecoder(file, source.name, storage)(bytes).replace(/^\uFEFF/, '')
  storage.carriageReturns = decoded.includes('\r') && !decoded.includes('\n')
  const mend = lineEndingMender(!storage.carriageReturns)
  const text = hasLoneReturn(decoded) ? mend(decoded) + (whole ? mend() : '') : decoded
  const isPlain = !packing && storage.encoding === UTF8 && decoded.startsWith(text)
  return { kind: 'text', name, text, whole, storage: isPlain ? undefined : storage }
}
