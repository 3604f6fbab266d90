import { TarnError } from '@shared/errors'
import type { CsvLayout, LayoutSource, RawFile } from '../../model'
import { decide } from '../../readings'
import { namesByPosition } from './column-positions'
import { DELIMITERS, filledWidth, type SampleRow, sampleRows } from './csv-syntax'
import { columnKinds, isComment, isOneColumn, isProse, looksLikeData, tableScore } from './csv-table'
import { declaredCount, findTable, type FoundTable, plainTable, type Subject } from './find-table'
import type { Span } from './header-rows'
import { fewestValues } from './short-rows'

const SEP_LINE = /^("?)sep=(\\t|[^\n])\1[,;\t ]*(?=\n)/i
const DELIMITER_NAMES: Record<string, string> = { ',': 'Comma', '\t': 'Tab', ';': 'Semicolon', '|': 'Pipe' }

/** Finds the delimiter and the header from the start of a file. Settings come first, then declared columns, then shape. */
export function detectCsv(
  file: RawFile,
  head: string,
  whole: boolean,
  source: LayoutSource,
  spans: readonly Span[] = [],
): CsvLayout {
  const subject = { file, source, columns: source.spec.columns ?? {}, spans }
  const lines = (whole ? `${head}\n` : head.slice(0, head.lastIndexOf('\n') + 1)).replace(/\r+\n/g, '\n')
  const stated = source.spec.delimiter ?? SEP_LINE.exec(lines)?.[2]?.replace('\\t', '\t')
  const text = lines.replace(SEP_LINE, '')
  if (stated && /["\r\n]/.test(stated)) {
    throw new TarnError('A quote or a line break cannot be the delimiter.', {
      file: file.path,
      hint: 'Set delimiter to the character between the values.',
    })
  }
  const delimiters = stated ? [stated] : DELIMITERS.filter((delimiter) => text.includes(delimiter))
  const table = plainTable(subject, text, delimiters) ?? chooseTable(subject, text, delimiters, !!stated)
  decide(table.starts ?? [], {
    file: file.path,
    source: source.name,
    setting: 'header_line',
    message: (labels) =>
      `The file holds more than one table: ${labels.join(' and ').replaceAll('Line ', 'line ')}.`,
  })
  const { delimiter, above, header, headerRows, body } = table
  if (header?.cells.length === 0) {
    throw new TarnError('The header cannot be read.', {
      file: file.path,
      line: header.line,
      hint: 'Check that each quote in it is closed, or set header_line.',
    })
  }
  if (source.spec.header_line === undefined) assertNoRowsAbove(subject, table)

  const skipLines = header?.lastLine ?? above.at(-1)?.lastLine ?? (text === lines ? 0 : 1)
  const headers = header ? headersOf(header, body) : namesByPosition(file, source, table)
  // A last line that has not ended may be short only because it is still being written.
  const ended = whole && !head.endsWith('\n') ? body.slice(0, -1) : body
  const fewest = { fill: 1, reject: undefined }
  const { short_rows: shortRows } = source.spec
  return {
    format: 'csv',
    delimiter,
    headers,
    headerLine: header?.line ?? 0,
    headerRows: headerRows.length,
    fewestValues: shortRows ? fewest[shortRows] : fewestValues(ended, headers.length),
    skipLines,
    // `read_csv` silently skips too much if the first lines differ in their endings or leave a quote open.
    skipsSafely:
      endAlike(head, skipLines, firstRowEnd(text, delimiter, skipLines)) &&
      [...above, ...headerRows].every((row) => row.cells.length > 0 && row.line === row.lastLine),
  }
}

/** The line on which the row right below the skipped lines ends. */
function firstRowEnd(text: string, delimiter: string, skipLines: number): number {
  for (const { line, lastLine } of sampleRows(text, delimiter)) {
    if (line > skipLines) return line === skipLines + 1 ? lastLine : skipLines + 1
  }
  return skipLines + 1
}

/** Of the skipped lines, the first line and the line `last`. */
function endAlike(head: string, skipLines: number, last: number): boolean {
  const lines = head.split('\n', last + 1).slice(0, -1)
  const compared = [...lines.slice(0, Math.max(skipLines, 1)), ...lines.slice(last - 1)]
  return new Set(compared.map((line) => line.endsWith('\r'))).size <= 1
}

function chooseTable(subject: Subject, text: string, delimiters: string[], stated: boolean): FoundTable {
  const { file, source } = subject
  const found = delimiters.map((delimiter) => findTable(subject, text, delimiter))
  if (stated && found[0]) return found[0]
  const widthOf = ({ header, body }: FoundTable): number => (header ?? body[0])?.cells.length ?? 0
  const readings = found
    .filter((table) => declaredCount(subject, table.header) > 0 || !isOneColumn(table))
    .map((table, index) => {
      const { delimiter } = table
      const score = widthOf(table) > 1 ? tableScore(table) : 0
      const byName = /\.(tsv|tab)$/i.test(file.path) && delimiter === '\t'
      // Delimiters that explain nothing are not worth a question.
      const order = score > 0 ? 0 : -index
      const evidence = [declaredCount(subject, table.header), score, Number(byName), widthOf(table), order]
      return { value: table, answer: delimiter, label: DELIMITER_NAMES[delimiter] ?? delimiter, evidence }
    })
  const best = decide(readings, {
    file: file.path,
    source: source.name,
    setting: 'delimiter',
    message: (labels) => `The values could be separated by ${labels.join(' or by ').toLowerCase()}.`,
  })
  if (best && widthOf(best) !== 1) return best

  const splits = ({ header, body }: FoundTable): boolean =>
    [header, ...body].some((row) => (row?.cells.length ?? 0) > 1)
  const unused = DELIMITERS.find(
    (delimiter) => !found.some((table) => table.delimiter === delimiter && splits(table)),
  )
  return findTable(subject, text, unused ?? ',')
}

/** A blank header at the end is a trailing separator, unless there are values below it. */
function headersOf(header: SampleRow, body: readonly SampleRow[]): string[] {
  const width = Math.max(...[header, ...body].map(({ cells }) => filledWidth(cells)))
  return header.cells.slice(0, width)
}

/** Lines above the header are not loaded, so none of them may pass for a row. */
function assertNoRowsAbove({ file, source }: Subject, { above, header, body }: FoundTable): void {
  if (!header) return
  const kinds = columnKinds(body)
  const width = filledWidth(header.cells)
  const rows = above.filter(
    (row) =>
      filledWidth(row.cells) === width && !isComment(row) && !isProse(row) && looksLikeData(row, kinds),
  )
  // A few pairs are settings, such as `Interval,60`.
  const isApart = (above.at(-1)?.lastLine ?? 0) + 1 < header.line
  if (!rows[0] || (width === 2 && (rows.length < 3 || (isApart && rows.length < above.length)))) return
  throw new TarnError(`The header seems to be on line ${header.line}, but rows of values come before it.`, {
    file: file.path,
    line: rows[0].line,
    hint: `Set header_line to ${header.line} to leave them out, or move the header above them.`,
    question: {
      source: source.name,
      setting: 'header_line',
      choices: [{ value: String(header.line), label: `Start at line ${header.line}` }],
    },
  })
}
