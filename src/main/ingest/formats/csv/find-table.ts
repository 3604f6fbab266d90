import { TarnError } from '@shared/errors'
import type { SourceColumn } from '@shared/pipeline/source-schema'
import type { LayoutSource, RawFile } from '../../model'
import type { Reading } from '../../readings'
import { declaredIn, isRequired } from '../field-names'
import { isValue } from './cell-kind'
import { type SampleRow, sampleRows } from './csv-syntax'
import { isComment, isProse, rowKinds, type SampleTable, tableAt } from './csv-table'
import { headerRows, type Span } from './header-rows'
import { tableStarts } from './table-starts'
import { withYearHeaders } from './year-headers'

/** Rows that are looked at, besides comments. */
const SAMPLE_ROWS = 120

export interface Subject {
  file: RawFile
  source: LayoutSource
  columns: Record<string, SourceColumn>
  spans: readonly Span[]
}

/** Its `header` reaches over all of `headerRows`, and holds the columns' names. */
export interface FoundTable extends SampleTable {
  headerRows: SampleRow[]
  /** Where its shape alone chose it: each place at which the table could begin. */
  starts?: Reading<SampleTable>[]
}

/** Spares most files the full search: the first row names every required column, and at least two. */
export function plainTable(subject: Subject, text: string, delimiters: string[]): FoundTable | null {
  const { header_line: line, header_rows: count } = subject.source.spec
  if (line !== undefined || Object.keys(subject.columns).length < 2) return null
  for (const delimiter of delimiters) {
    const [first, second] = sampleRows(text, delimiter)
    if (!first?.cells.at(-1) || isComment(first) || isProse(first)) continue
    const header = { ...first, cells: namesIn(first.cells) }
    if (declaredCount(subject, header) < 2 || !hasRequired(subject, header.cells)) continue
    const hasValuesBelow = count === undefined && (!second || rowKinds(second).some(isValue))
    if (hasValuesBelow && !mayHaveShortRows(text, delimiter, header.cells.length)) {
      return { delimiter, above: [], header, headerRows: [first], body: [] }
    }
    return withHeaderRows(subject, tableAt(delimiter, sample(text, delimiter), 0, true))
  }
  return null
}

/** Only counts delimiters, which is far quicker than splitting the rows. */
function mayHaveShortRows(text: string, delimiter: string, width: number): boolean {
  for (let start = 0, lines = 0; start < text.length && lines < SAMPLE_ROWS; lines++) {
    const end = text.indexOf('\n', start)
    let [at, cells] = [start - 1, 1]
    while (cells < width && (at = text.indexOf(delimiter, at + 1)) >= 0 && at < end) cells++
    if (cells > 1 && cells < width) return true
    start = end + 1 || text.length
  }
  return false
}

function sample(text: string, delimiter: string, fromLine = 0): SampleRow[] {
  const rows: SampleRow[] = []
  let counted = 0
  for (const row of sampleRows(text, delimiter)) {
    rows.push(row)
    if (!isComment(row) && row.line >= fromLine && ++counted === SAMPLE_ROWS) break
  }
  return withYearHeaders(rows)
}

/** The table as one delimiter splits it. */
export function findTable(subject: Subject, text: string, delimiter: string): FoundTable {
  const line = subject.source.spec.header_line
  const rows = sample(text, delimiter, line)
  const headedAt = (index: number): FoundTable =>
    withHeaderRows(subject, tableAt(delimiter, rows, index, true))
  if (line) {
    const index = rows.findIndex((row) => row.line === line)
    if (index >= 0) return headedAt(index)
    throw new TarnError(`There is no header on line ${line}.`, {
      file: subject.file.path,
      hint: 'Set header_line to the line that names the columns, or to 0 if there is none.',
    })
  }
  if (line === 0) {
    const start = rows.findIndex((row) => !/^(#|\/\/)(\s|$)/.test(row.text))
    return withHeaderRows(subject, tableAt(delimiter, rows, Math.max(start, 0), false))
  }

  const starts = tableStarts(delimiter, rows)
  const guess = withHeaderRows(subject, (starts[0] as Reading<SampleTable>).value)
  const guessed = declaredCount(subject, guess.header)
  if (Object.keys(subject.columns).length === 0) return { ...guess, starts }
  if (guess.header && guessed > 0 && hasRequired(subject, guess.header.cells)) return guess
  const counts = rows.map((row) => declaredCount(subject, row))
  const most = Math.max(0, ...counts)
  const complete = rows.flatMap((row, index) =>
    counts[index] && hasRequired(subject, row.cells) ? [index] : [],
  )
  const plain = complete.find((index) => rows[index] && !isComment(rows[index]) && !isProse(rows[index]))
  const index = plain ?? complete.at(-1) ?? (most > Math.max(1, guessed) ? counts.indexOf(most) : -1)
  return index < 0 ? { ...guess, starts } : headedAt(index)
}

/** Of the names that a header of several rows can give, it takes those that suit the declared columns best. */
function withHeaderRows(subject: Subject, table: SampleTable): FoundTable {
  if (!table.header) return { ...table, headerRows: [] }
  const { header_line: line, header_rows: count } = subject.source.spec
  const settings = { count, isTopGiven: line !== undefined, spans: subject.spans }
  const { rows, above, body, namings } = headerRows(table, table.header, settings)
  const fit = (names: string[]): number =>
    hasRequired(subject, names) ? declaredIn(subject.columns, namesIn(names)).length : 0
  const names = namings.reduce((best, other) => (fit(other) > fit(best) ? other : best))
  const [top = table.header, bottom = table.header] = [rows[0], rows.at(-1)]
  const cells = names.length > 0 ? namesIn(names) : []
  const header = { ...table.header, kinds: undefined, line: top.line, lastLine: bottom.lastLine, cells }
  return { delimiter: table.delimiter, above, header, headerRows: rows, body }
}

/** How many of the declared columns a row names. */
export function declaredCount({ columns }: Subject, row: SampleRow | null): number {
  return row ? declaredIn(columns, namesIn(row.cells)).length : 0
}

function hasRequired({ columns }: Subject, cells: readonly string[]): boolean {
  const found = declaredIn(columns, namesIn(cells))
  return Object.entries(columns).every(([name, column]) => !isRequired(column) || found.includes(name))
}

/** Some programs write the header as a comment. */
function namesIn([first = '', ...rest]: readonly string[]): string[] {
  return [first.replace(/^#\s*(?=\p{L})(?!of\b)/u, ''), ...rest]
}
