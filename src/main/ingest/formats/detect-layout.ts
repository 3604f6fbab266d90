import type { SourceSpec } from '@shared/pipeline/source-schema'
import { assertColumnCount } from '../../system/limits'
import { detectCsv } from './csv/csv-layout'
import { readHead, type FileHead } from '../decoding/file-head'
import type { Storage } from '../decoding/storage'
import { detectJson, type JsonLayout } from './json/json-layout'
import type { RawFile } from '../files/raw-file'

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
export type Layout = (CsvLayout | JsonLayout | { format: 'parquet' | 'empty' }) & {
  /** Absent for Parquet and UTF-8 text that DuckDB reads where it lies. A workbook's format is `csv`. */
  storage?: Storage
}

/** The source that a file is read for: its settings, and its name for any question. */
export interface LayoutSource {
  name: string
  spec: Partial<SourceSpec>
}

/** Decides from the first bytes, and from the name only where they leave a doubt. */
export async function detectLayout(
  file: RawFile,
  source: LayoutSource = { name: '', spec: {} },
): Promise<Layout> {
  const head = await readHead(file, source)
  const layout = layoutOf(file, head, source)
  if (layout.format === 'csv') assertColumnCount(file.path, layout.headers.length)
  return head.storage && layout.format !== 'empty' ? { ...layout, storage: head.storage } : layout
}

function layoutOf(file: RawFile, { kind, text, whole }: FileHead, source: LayoutSource): Layout {
  if (kind === 'parquet') return { format: 'parquet' }
  if (whole && text.trim() === '') return { format: 'empty' }
  if (kind === 'sheet')
    return detectCsv(file, text, whole, { ...source, spec: { ...source.spec, delimiter: ',' } })
  const name = file.path.replace(/\.gz$/i, '')
  if (/\.(jsonl|ndjson)$/i.test(name)) {
    const beliesName = /^\s*(\[\s*\{|\{\s*\n\s*")/.test(text)
    return { format: beliesName ? 'json-document' : 'json-lines' }
  }
  if (/\.json$/i.test(name) || (!/\.[ct]sv$/i.test(name) && /^\s*[{[]/.test(text))) {
    return detectJson(text, whole, source.spec)
  }
  return detectCsv(file, text, whole, source)
}
