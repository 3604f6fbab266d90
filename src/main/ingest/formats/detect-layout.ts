import { assertColumnCount } from '../../system/limits'
import { type FileHead, readHead } from '../decoding/file-head'
import type { Layout, LayoutSource, RawFile } from '../model'
import { detectCsv } from './csv/csv-layout'
import { detectJson } from './json/json-layout'
import { sheetHead } from './xlsx/sheet-csv'

/** Decides from the first bytes, and from the name only where they leave a doubt. */
export async function detectLayout(
  file: RawFile,
  source: LayoutSource = { name: '', spec: {} },
): Promise<Layout> {
  const head = await withSheet(file, await readHead(file, source), source)
  const layout = layoutOf(file, head, source)
  if (layout.format === 'csv') assertColumnCount(file.path, layout.headers.length)
  return head.storage && layout.format !== 'empty' ? { ...layout, storage: head.storage } : layout
}

/** A workbook's head is the CSV of its sheet. */
async function withSheet(file: RawFile, head: FileHead, source: LayoutSource): Promise<FileHead> {
  if (head.kind !== 'workbook') return head
  const packing = head.storage?.packing
  const sheet = await sheetHead(file, packing, source)
  if (!sheet) return { kind: 'text', name: head.name, text: '', whole: true }
  return { ...head, text: sheet.text, whole: sheet.whole, storage: { packing, workbook: sheet.choice } }
}

function layoutOf(file: RawFile, { kind, name, text, whole }: FileHead, source: LayoutSource): Layout {
  if (kind === 'parquet') return { format: 'parquet' }
  if (whole && text.trim() === '') return { format: 'empty' }
  if (kind === 'workbook')
    return detectCsv(file, text, whole, { ...source, spec: { ...source.spec, delimiter: ',' } })
  if (/\.(jsonl|ndjson)$/i.test(name)) {
    const beliesName = /^\s*(\[\s*\{|\{\s*\n\s*")/.test(text)
    return { format: beliesName ? 'json-document' : 'json-lines' }
  }
  if (/\.(geo)?json$/i.test(name) || (!/\.[ct]sv$/i.test(name) && /^\s*[{[]/.test(text))) {
    return detectJson(text, whole, source.spec)
  }
  return detectCsv(file, text, whole, source)
}
