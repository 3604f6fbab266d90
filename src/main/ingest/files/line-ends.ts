import iconv from 'iconv-lite'
import { parseJson } from '../../system/parse-json'
import { fieldPatterns } from '../formats/csv/csv-syntax'
import { countLines } from '../decoding/decode-text'
import { detectLayout, type Layout, type LayoutSource } from '../formats/detect-layout'
import { type RawFile, withBytes } from './raw-file'

const WINDOW_BYTES = 2 ** 16
const COUNT_BYTES = 2 ** 20
/** A quote that stays open for more lines is taken for a stray one, so that it cannot stop a stream. */
const OPEN_QUOTE_LINES = 100
const LINE_FEED = Buffer.from('\n')

/**
 * Where the last complete row ends in a file that is still being written. Null for a format that is only
 * readable whole. A row is known to end at `loaded`.
 */
export async function endOfRows(file: RawFile, source: LayoutSource, loaded: number): Promise<number | null> {
  const end = await endOfLines(file, LINE_FEED)
  const text = (await bytesBetween(file, Math.max(Math.min(loaded, end), end - WINDOW_BYTES), end)).toString(
    'latin1',
  )
  if (loaded > 0 && end >= loaded && !text.includes('"')) return end

  // A half-written line can end inside a character, which would pass for another encoding.
  const layoutAt = (size: number): Promise<Layout | null> =>
    detectLayout({ ...file, size }, source).catch(() => null)
  const layout = (end > 0 ? await layoutAt(end) : null) ?? (await layoutAt(file.size))
  if (!layout || layout.storage?.gzip || layout.storage?.workbook) return null
  if (layout.format === 'parquet' || layout.format === 'json-document') return null
  const newline = iconv.encode('\n', layout.storage?.encoding ?? 'utf-8', { addBOM: false })
  const lastEnd = newline.length > 1 ? await endOfLines(file, newline) : end
  if (layout.format !== 'csv') return end === 0 && (await isOneJsonValue(file)) ? file.size : lastEnd
  // A first line alone could be a title, a header or a row.
  if (lastEnd === 0 || (await endOfLines({ ...file, size: lastEnd - 1 }, newline)) === 0) return 0
  if (newline.length > 1) return lastEnd
  const lines = text.split('\n').slice(0, -1)
  return end - openRecordLength(lines.slice(-OPEN_QUOTE_LINES), layout.delimiter)
}

/** Whether the bytes from `start` on could close a quote that an earlier line left open. */
export async function mayCloseQuote(file: RawFile, start: number): Promise<boolean> {
  if (file.size - start > COUNT_BYTES) return true
  return (await bytesBetween(file, start, file.size)).toString('latin1').split('\n').some(hasOddQuotes)
}

export function countLinesBetween(
  file: RawFile,
  start: number,
  end: number,
  signal: AbortSignal,
): Promise<number> {
  return withBytes(file, async (read) => {
    let lines = 0
    for (let at = start; at < end; at += COUNT_BYTES) {
      signal.throwIfAborted()
      lines += countLines(await read(at, Math.min(at + COUNT_BYTES, end)))
    }
    return lines
  })
}

export async function endsWithNewline(file: RawFile): Promise<boolean> {
  return (await bytesBetween(file, Math.max(0, file.size - 1), file.size)).equals(LINE_FEED)
}

/** Just past the last `newline`, or 0. In UTF-16 and UTF-32 it counts only where a character begins. */
function endOfLines(file: RawFile, newline: Buffer): Promise<number> {
  const width = newline.length
  return withBytes(file, async (read) => {
    for (let end = file.size - (file.size % width); end > 0; end -= WINDOW_BYTES) {
      const start = Math.max(0, end - WINDOW_BYTES)
      const bytes = await read(start, end)
      let at = bytes.lastIndexOf(newline)
      while (at > 0 && at % width !== 0) at = bytes.lastIndexOf(newline, at - 1)
      if (at >= 0) return start + at + width
    }
    return 0
  })
}

/** The length of the last lines, from one that leaves a quote open. Pairs them as the CSV reader does. */
function openRecordLength(lines: readonly string[], delimiter: string): number {
  const { separator, opening, closing, field } = fieldPatterns(Buffer.from(delimiter).toString('latin1'))
  const opens = new RegExp(`^(?:${field}${separator})*${opening}$`)
  const closes = new RegExp(`^${closing}(?:${separator}${field})*\\r?$`)
  let open = -1
  for (const [index, line] of lines.entries()) {
    if (hasOddQuotes(line)) open = !(open >= 0 && closes.test(line)) && opens.test(line) ? index : -1
  }
  return open < 0 ? 0 : lines.slice(open).join('\n').length + 1
}

function hasOddQuotes(line: string): boolean {
  return line.split('"').length % 2 === 0
}

/** Many programs save one object with no newline after it. */
async function isOneJsonValue(file: RawFile): Promise<boolean> {
  if (file.size > COUNT_BYTES) return false
  return parseJson((await bytesBetween(file, 0, file.size)).toString()) instanceof Object
}

function bytesBetween(file: RawFile, start: number, end: number): Promise<Buffer> {
  return withBytes(file, (read) => read(start, end))
}
