import { withBytes } from '../../files/raw-file'
import type { Batch, CsvLayout, LocatedRow, RawFile, ReadContext } from '../../model'
import { looseName } from '../field-names'
import { sampleRows } from './csv-syntax'
import { knownNames } from './later-headers'

const CHUNK_BYTES = 2 ** 20
const [RETURN, QUOTE] = [0x0d, 0x22]

/**
 * Finds rows of the quick scan by counting records, which is many times faster than parsing them. It does not know
 * of the repeated headers and rows of empty cells that the scan leaves out, so the caller must compare the cells.
 */
export async function locateRows(
  { spec, signal }: ReadContext,
  { layout, parts }: Batch<CsvLayout>,
  positions: readonly number[],
): Promise<Map<number, LocatedRow>> {
  const wanted = new Set(positions)
  const names = new Set(knownNames(spec, layout))
  const last = positions.reduce((most, position) => Math.max(most, position), 0)
  const located = new Map<number, LocatedRow>()
  let position = 0
  for (const [part, { file }] of parts.entries()) {
    const spans: { position: number; line: number; start: number; end: number }[] = []
    await walkRecords(file, signal, (line, start, end) => {
      if (line > layout.skipLines && wanted.has(++position)) spans.push({ position, line, start, end })
      return position < last
    })
    await withBytes(file, async (read) => {
      for (const { position, line, start, end } of spans) {
        const text = (await read(start, end)).toString().replace(/^\uFEFF|\r+$/g, '')
        const row = sampleRows(`${text}\n`, layout.delimiter).next().value
        // A quote inside a bare cell, as in 5" disk, makes several rows pass for one record.
        if (row?.text !== text) continue
        const { cells } = row
        // The careful scan must judge a row that could be a second header.
        if (cells.some((cell) => names.has(looseName(cell.replace(/^#/, ''))))) continue
        located.set(position, { part, line, text, cells })
      }
    })
    if (position >= last) break
  }
  return located
}

/** Visits each record that is not an empty line, with its first line and its bytes, while `visit` gives true. */
function walkRecords(
  file: RawFile,
  signal: AbortSignal,
  visit: (line: number, start: number, end: number) => boolean,
): Promise<void> {
  return withBytes(file, async (read) => {
    let [line, firstLine, start, quoted] = [1, 1, 0, false]
    for (let offset = 0; offset < file.size; offset += CHUNK_BYTES) {
      signal.throwIfAborted()
      const bytes = await read(offset, Math.min(offset + CHUNK_BYTES, file.size))
      // A string is searched without leaving the engine, and so far faster than a buffer.
      const text = bytes.toString('latin1')
      let quote = bytes.indexOf(QUOTE)
      for (let at = text.indexOf('\n'); ; at = text.indexOf('\n', at + 1)) {
        for (; quote >= 0 && (quote < at || at < 0); quote = text.indexOf('"', quote + 1)) quoted = !quoted
        if (at < 0) break
        line++
        if (quoted) continue
        const length = offset + at - start
        const isEmpty = length === 0 || (length === 1 && bytes[at - 1] === RETURN)
        if (!isEmpty && !visit(firstLine, start, offset + at)) return
        firstLine = line
        start = offset + at + 1
      }
    }
    if (start < file.size) visit(firstLine, start, file.size)
  })
}
