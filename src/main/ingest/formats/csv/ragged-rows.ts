import { isUtf8 } from 'node:buffer'
import { writeFile } from 'node:fs/promises'
import { withBytes } from '../../files/raw-file'
import type { CsvLayout, FaultyRow, RawFile, ReadContext } from '../../model'
import { looseName } from '../field-names'
import { DELIMITERS, escapeCharacter, fieldPatterns, filledWidth, sampleRows } from './csv-syntax'
import { knownNames } from './later-headers'

// One row of the wrong width stops the quick scan, and the careful scan holds a whole file in memory. So the quick
// scan gets a copy in which such rows are empty lines, which keeps the line numbers of all the others.

const CHUNK_BYTES = 2 ** 20
const MAX_RAGGED_ROWS = 10_000
const NEWLINE = 0x0a

export interface EvenCopy {
  file: RawFile
  ragged: FaultyRow[]
}

/** Null where no row has the wrong width, or where the file has anything else that the careful scan must judge. */
export async function copyWithoutRaggedRows(
  { spec, signal, scratchFile }: ReadContext,
  layout: CsvLayout,
  file: RawFile,
): Promise<EvenCopy | null> {
  const sorter = new RowSorter(layout, new Set(knownNames(spec, layout)))
  const absolute = scratchFile()
  let size = 0
  const isWhole = await withBytes(file, async (read) => {
    for (let at = 0; at < file.size;) {
      signal.throwIfAborted()
      const bytes = await read(at, Math.min(at + CHUNK_BYTES, file.size))
      const isLast = at + CHUNK_BYTES >= file.size
      const lines = isLast ? bytes : bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1)
      if (lines.length === 0 || !isUtf8(lines)) return false
      const text = at === 0 ? new TextDecoder().decode(lines) : lines.toString()
      const { kept, rest } = sorter.take(text)
      const restBytes = Buffer.byteLength(rest)
      // The rest is tried again with the lines after it, as a quoted cell may go on there.
      if (rest === text || (isLast && rest !== '')) return false
      const written = Buffer.from(kept)
      await writeFile(absolute, written, { flag: 'a' })
      size += written.length
      at += lines.length - restBytes
    }
    return true
  })
  if (!isWhole || sorter.ragged.length === 0) return null
  return { file: { ...file, absolute, size, content: undefined }, ragged: sorter.ragged }
}

/** Goes through a file's text in order, and notes the rows that the careful scan would reject for their width. */
class RowSorter {
  readonly ragged: FaultyRow[] = []
  private line = 1
  private readonly evenRow: RegExp
  private readonly anyDelimiter: RegExp

  constructor(
    private readonly layout: CsvLayout,
    private readonly names: ReadonlySet<string>,
  ) {
    const { separator, field } = fieldPatterns(layout.delimiter)
    const row = `${field}(?:${separator}${field}){${layout.headers.length - 1}}`
    this.evenRow = new RegExp(`(?:${row})?\\r?(?:\\n|$)`, 'y')
    this.anyDelimiter = new RegExp(`[${[...DELIMITERS, layout.delimiter].map(escapeCharacter).join('')}]`)
  }

  /** `kept` is the text with its ragged rows emptied, up to the `rest`, whose first line cannot be judged. */
  take(text: string): { kept: string; rest: string } {
    let [kept, keptUpTo, at] = ['', 0, 0]
    while (at < text.length) {
      let end = text.indexOf('\n', at) + 1 || text.length
      this.evenRow.lastIndex = at
      if (this.line > this.layout.skipLines && this.evenRow.test(text)) {
        for (; end < this.evenRow.lastIndex; this.line++) end = text.indexOf('\n', end) + 1 || text.length
      } else if (this.line > this.layout.skipLines) {
        const row = text.slice(at, end).replace(/\r?\n?$/, '')
        if (!this.setAside(row)) break
        kept += text.slice(keptUpTo, at)
        keptUpTo = at + row.length
      }
      this.line++
      at = end
    }
    return { kept: kept + text.slice(keptUpTo, at), rest: text.slice(at) }
  }

  /** False unless the line is a whole row, which is surely either empty or rejected. */
  private setAside(text: string): boolean {
    const { delimiter, headers } = this.layout
    if (/^[ \t]*$/.test(text.replaceAll(delimiter, ''))) return true
    const cells = sampleRows(`${text}\n`, delimiter).next().value?.cells ?? []
    const isRagged =
      cells.length > 0 && (cells.length < headers.length || filledWidth(cells) > headers.length)
    const words = text.split(this.anyDelimiter).map((cell) => looseName(cell.replace(/["#\uFEFF]/g, '')))
    const mayBeHeader = words.filter((word) => this.names.has(word)).length > 1
    if (!isRagged || mayBeHeader || text.includes('\r') || this.ragged.length >= MAX_RAGGED_ROWS) return false
    const reason = `Expected ${headers.length} values, found ${cells.length}.`
    this.ragged.push({ part: 0, line: this.line, text, reason })
    return true
  }
}
