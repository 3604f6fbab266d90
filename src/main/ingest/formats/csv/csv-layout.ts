import { TarnError } from '@shared/errors'
import type { SourceColumn } from '@shared/pipeline/source-schema'
import type { CsvLayout, LayoutSource, RawFile } from '../../model'
import { declaredIn, isRequired } from '../field-names'
import { type CellKind, cellKind } from './cell-kind'
import { DELIMITERS, filledWidth, type SampleRow, sampleRows } from './csv-syntax'
import {
  columnKinds,
  guessTable,
  isComment,
  isOneColumn,
  isProse,
  looksLikeData,
  type SampleTable,
  tableAt,
  tableScore,
} from './csv-table'

/** Rows that are looked at, besides comments. */
const SAMPLE_ROWS = 120
const SEP_LINE = /^("?)sep=(\\t|[^\n])\1[,;\t ]*(?=\n)/i
const DELIMITER_NAMES: Record<string, string> = { ',': 'Comma', '\t': 'Tab', ';': 'Semicolon', '|': 'Pipe' }

type Columns = Record<string, SourceColumn>

interface Subject {
  file: RawFile
  source: LayoutSource
  columns: Columns
}

/** Finds the delimiter and the header from the start of a file. Settings come first, then declared columns, then shape. */
export function detectCsv(file: RawFile, head: string, whole: boolean, source: LayoutSource): CsvLayout {
  const subject = { file, source, columns: source.spec.columns ?? {} }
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
  const { delimiter, above, header, body } = table
  if (header?.cells.length === 0) {
    throw new TarnError('The header cannot be read.', {
      file: file.path,
      line: header.line,
      hint: 'Check that each quote in it is closed, or set header_line.',
    })
  }
  if (source.spec.header_line === undefined) assertNoRowsAbove(subject, table)

  const skipLines = header?.lastLine ?? above.at(-1)?.lastLine ?? (text === lines ? 0 : 1)
  const skipped = head.split('\n', skipLines + 2).slice(0, -1)
  return {
    format: 'csv',
    delimiter,
    headers: header ? headersOf(header, body) : namesByPosition(subject, table),
    headerLine: header?.line ?? 0,
    skipLines,
    // `read_csv` silently skips too much if these lines differ in their endings or leave a quote open.
    skipsSafely:
      new Set(skipped.map((line) => line.endsWith('\r'))).size <= 1 &&
      [...above, ...(header ? [header] : [])].every(
        (row) => row.cells.length > 0 && row.line === row.lastLine,
      ),
  }
}

/** Spares most files the full search: the first row names every required column, and at least two. */
function plainTable({ source, columns }: Subject, text: string, delimiters: string[]): SampleTable | null {
  if (source.spec.header_line !== undefined) return null
  for (const delimiter of delimiters) {
    const header = sampleRows(text, delimiter).next().value
    if (!header?.cells.at(-1) || isComment(header) || isProse(header)) continue
    if (declaredIn(columns, header.cells).length > 1 && hasRequired(columns, header)) {
      return { delimiter, above: [], header, body: [] }
    }
  }
  return null
}

function chooseTable(subject: Subject, text: string, delimiters: string[], stated: boolean): SampleTable {
  const { file, columns } = subject
  const named = ({ header }: SampleTable): number => declaredIn(columns, header ? namesIn(header) : []).length
  const found = delimiters.map((delimiter) => findTable(subject, text, delimiter))
  const ranked = found
    .filter((table) => stated || named(table) > 0 || !isOneColumn(table))
    .map((table) => {
      const byName = /\.(tsv|tab)$/i.test(file.path) && table.delimiter === '\t'
      const width = (table.header ?? table.body[0])?.cells.length ?? 0
      return { table, merits: [named(table), tableScore(table), Number(byName), width] }
    })
  const compare = (a: number[], b: number[]): number =>
    a.map((merit, index) => (b[index] ?? 0) - merit).find(Boolean) ?? 0
  const [best, second] = ranked.sort((a, b) => compare(a.merits, b.merits))
  if (stated && best) return best.table
  if (!best || (best.table.header ?? best.table.body[0])?.cells.length === 1) {
    const splits = ({ delimiter, header, body }: SampleTable): boolean =>
      delimiters.includes(delimiter) && [header, ...body].some((row) => (row?.cells.length ?? 0) > 1)
    const unused = DELIMITERS.find(
      (delimiter) => !found.some((table) => table.delimiter === delimiter && splits(table)),
    )
    return findTable(subject, text, unused ?? ',')
  }
  if (second && best.merits[1] && compare(best.merits, second.merits) === 0) {
    const choices = [best, second].map(({ table: { delimiter } }) => ({
      value: delimiter,
      label: DELIMITER_NAMES[delimiter] ?? delimiter,
    }))
    const names = choices.map(({ label }) => label.toLowerCase()).join(' or by ')
    throw new TarnError(`The values could be separated by ${names}.`, {
      file: file.path,
      hint: `Set delimiter to ${choices.map(({ value }) => JSON.stringify(value)).join(' or ')} for this source.`,
      question: { source: subject.source.name, setting: 'delimiter', choices },
    })
  }
  return best.table
}

function findTable({ file, source, columns }: Subject, text: string, delimiter: string): SampleTable {
  const line = source.spec.header_line
  const rows: SampleRow[] = []
  let counted = 0
  for (const row of sampleRows(text, delimiter)) {
    rows.push(row)
    if (!isComment(row) && row.line >= (line ?? 0) && ++counted === SAMPLE_ROWS) break
  }
  if (line) {
    const index = rows.findIndex((row) => row.line === line)
    if (index >= 0) return tableAt(delimiter, rows, index, true)
    throw new TarnError(`There is no header on line ${line}.`, {
      file: file.path,
      hint: 'Set header_line to the line that names the columns, or to 0 if there is none.',
    })
  }
  if (line === 0) {
    const start = rows.findIndex((row) => !/^(#|\/\/)(\s|$)/.test(row.text))
    return tableAt(delimiter, rows, Math.max(start, 0), false)
  }

  const guess = guessTable(delimiter, rows)
  const count = (row: SampleRow | null): number => (row ? declaredIn(columns, namesIn(row)).length : 0)
  if (guess.header && count(guess.header) > 0 && hasRequired(columns, guess.header)) return guess
  const counts = rows.map(count)
  const most = Math.max(0, ...counts)
  const complete = rows.flatMap((row, index) => (counts[index] && hasRequired(columns, row) ? [index] : []))
  const plain = complete.find((index) => rows[index] && !isComment(rows[index]) && !isProse(rows[index]))
  const index =
    plain ?? complete.at(-1) ?? (most > Math.max(1, count(guess.header)) ? counts.indexOf(most) : -1)
  return index < 0 ? guess : tableAt(delimiter, rows, index, true)
}

function hasRequired(columns: Columns, row: SampleRow): boolean {
  const found = declaredIn(columns, namesIn(row))
  return Object.entries(columns).every(([name, column]) => !isRequired(column) || found.includes(name))
}

/** Some programs write the header as a comment. */
function namesIn({ cells: [first = '', ...rest] }: SampleRow): string[] {
  return [first.replace(/^#\s*(?=\p{L})(?!of\b)/u, ''), ...rest]
}

/** A blank header at the end is a trailing separator, unless there are values below it. */
function headersOf(header: SampleRow, body: readonly SampleRow[]): string[] {
  const width = Math.max(...[header, ...body].map(({ cells }) => filledWidth(cells)))
  return namesIn(header).slice(0, width)
}

/** Lines above the header are not loaded, so none of them may pass for a row. */
function assertNoRowsAbove({ file, source }: Subject, { above, header, body }: SampleTable): void {
  if (!header) return
  const kinds = columnKinds(body)
  const width = filledWidth(header.cells)
  const rows = above.filter(
    (row) =>
      filledWidth(row.cells) === width && !isComment(row) && !isProse(row) && looksLikeData(row, kinds),
  )
  // A few pairs are settings, such as `Interval,60`.
  if (!rows[0] || (width === 2 && rows.length < 3)) return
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

/** Declared columns go by position if that is asked for, or if their types allow no other order. */
function namesByPosition({ file, source, columns }: Subject, { body }: SampleTable): string[] {
  const shortest = Math.min(...body.map(({ cells }) => cells.length).filter((length) => length > 1))
  const widths = body.map(({ cells }) => filledWidth(cells)).sort((a, b) => a - b)
  const usual = widths[Math.floor(widths.length / 2)] ?? 0
  const limit = Math.max(usual, body[0]?.cells.length ?? 0, Number.isFinite(shortest) ? shortest : 0)
  const width = Math.max(1, ...widths.filter((filled) => filled <= limit))
  const generated = Array.from({ length: width }, (_, index) => `column_${index + 1}`)
  const names = Object.keys(columns)
  if (names.length === 0 || declaredIn(columns, generated).length > 0) return generated
  if (source.spec.header_line === 0)
    return [...names.slice(0, limit || undefined), ...generated.slice(names.length)]

  const wanted = Object.values(columns).map(({ type }) => kindOfType(type))
  const isEpoch = (index: number): boolean =>
    body.every(
      ({ cells }) => cellKind(cells[index]) === 'empty' || /^1\d{9,18}(\.\d+)?$/.test(cells[index] ?? ''),
    )
  const found = columnKinds(body).map((kind, index) => (kind === 'number' && isEpoch(index) ? 'time' : kind))
  const distinct = new Set(wanted).size === wanted.length
  if (distinct && width === names.length && wanted.every((kind, index) => kind === found[index])) return names
  throw new TarnError('The file seems to have no header, and its values do not show which column is which.', {
    file: file.path,
    line: body[0]?.line,
    hint: `Add a header, or set header_line to 0 if the columns are ${names.join(', ')}, in that order.`,
    question: {
      source: source.name,
      setting: 'header_line',
      choices: [{ value: '0', label: `No header: ${names.join(', ')}` }],
    },
  })
}

function kindOfType(type: string): CellKind {
  if (type === 'string') return 'text'
  if (type === 'boolean') return 'boolean'
  return type === 'date' || type === 'timestamp' ? 'time' : 'number'
}
