import { TarnError } from '@shared/errors'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { detectCsv } from './csv-layout'
import { type RawFile, withBytes } from './raw-file'

export interface CsvLayout {
  format: 'csv'
  delimiter: string
  headers: string[]
  /** The line on which the header begins, or 0 if there is none and `headers` were given by position. */
  headerLine: number
  /** How many lines come before the rows: titles, comments and the header. */
  skipLines: number
  /** Whether DuckDB's own reader can be trusted to skip those lines. */
  skipsSafely: boolean
}

/** How a file is written. Files with equal layouts can share a scan. */
export type Layout = CsvLayout | { format: 'json-lines' | 'json-document' | 'parquet' | 'empty' }

/** The source that a file is read for: its settings, and its name for any question. */
export interface LayoutSource {
  name: string
  spec: Partial<SourceSpec>
}

const HEAD_BYTES = 2 ** 18

const UNREADABLE: [signature: RegExp, what: string, hint: string][] = [
  [/^(504b0304|d0cf11e0)/, 'a workbook or a zip archive', 'Save it as CSV UTF-8.'],
  [/^1f8b/, 'compressed with gzip', 'Unpack it.'],
  [/^(fffe|feff)/, 'UTF-16 text', 'Save it as UTF-8.'],
]

/** Decides from the first bytes, and from the name only where they leave a doubt. */
export async function detectLayout(
  file: RawFile,
  source: LayoutSource = { name: '', spec: {} },
): Promise<Layout> {
  const head = await withBytes(file, (read) => read(0, Math.min(file.size, HEAD_BYTES)))
  const whole = head.length === file.size
  if (/\.parquet$/i.test(file.path) ? file.size > 0 : head.toString('hex', 0, 5) === '5041523115') {
    return { format: 'parquet' }
  }
  for (const [signature, what, hint] of UNREADABLE) {
    if (signature.test(head.toString('hex', 0, 4))) {
      throw new TarnError(`The file is ${what}, which Tarn cannot read.`, { file: file.path, hint })
    }
  }
  const text = decode(file, head)
  if (whole && text.trim() === '') return { format: 'empty' }
  if (/\.(jsonl|ndjson)$/i.test(file.path)) return { format: 'json-lines' }
  if (/\.json$/i.test(file.path) || (!/\.[ct]sv$/i.test(file.path) && /^\s*[{[]/.test(text))) {
    return { format: isJsonLines(text) ? 'json-lines' : 'json-document' }
  }
  return detectCsv(file, text, whole, source)
}

export function notUtf8(file: RawFile): TarnError {
  return new TarnError('The file is not UTF-8 text.', { file: file.path, hint: 'Save it as UTF-8.' })
}

function decode(file: RawFile, head: Buffer): string {
  if (head.includes(0)) throw notUtf8(file)
  try {
    // Streaming forgives a character that the end of the sample cuts in two.
    return new TextDecoder('utf-8', { fatal: true }).decode(head, { stream: true })
  } catch {
    throw notUtf8(file)
  }
}

/** Two lines are tried, so that one damaged first line does not make the file a broken document. */
function isJsonLines(text: string): boolean {
  const [first = '', second = ''] = text.trimStart().split(/\s*\n/, 2)
  return /^\{.*\}\s*$/s.test(first) || (!/^\[|[{[:]$/.test(first) && /^\{.*\}\s*$/s.test(second))
}
