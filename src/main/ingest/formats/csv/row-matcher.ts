import type { CellMatches } from '../../model'
import { escapeCharacter } from './csv-syntax'

/** Rows for each call of the pattern. It holds a way back for each, so it cannot take a whole text. */
const ROWS_AT_ONCE = 32
const MOST_ROWS_BEFORE_COMPILING = 1024
const BLANK_LINE = /\r?\n/y

const inAnyCase = (word: string): string =>
  word.replace(/./g, (letter) => `[${letter}${letter.toUpperCase()}]`)
const TOTALS = `[\\s"]*(?:\\w+ |${inAnyCase('sub')})?(?:${inAnyCase('total')}|${inAnyCase('sum')})[sS]?:?[\\s"]*`

export interface Candidate {
  pattern: string
  /** For a whole text. */
  test: RegExp
}

interface Column {
  /** Null where any text will do. */
  candidates: Candidate[] | null
  /** By the pattern of a whole cell, with its quotes if it has them, the candidate that it stands for. */
  met: Map<string, number>
  other: string | null
}

/**
 * Goes through rows whose bytes are given as Latin-1. Its pattern for a row allows only what has been met so far,
 * so a row that it stops at has something new to tell, and is looked at cell by cell.
 */
export class RowMatcher {
  private rows = 0
  private mayHaveOtherRows: boolean
  private readonly columns: Column[]
  private readonly separator: string
  private readonly anyCell: string
  private readonly anyRow: RegExp
  /** The start of a row that is empty, or may be a line of totals or a note. */
  private readonly footer: RegExp
  private known: { one: RegExp; many: RegExp } | null = null
  private patience = 16
  private rowsBeforeCompiling = this.patience

  constructor(
    delimiter: string,
    patterns: readonly (Candidate[] | null)[],
    seeksOtherRows: boolean,
    private readonly isName: (cell: string) => boolean,
  ) {
    this.mayHaveOtherRows = !seeksOtherRows
    this.columns = patterns.map((candidates) => ({
      candidates,
      met: new Map(),
      other: null,
    }))
    const separator = (this.separator = escapeCharacter(delimiter))
    const anyCell = (this.anyCell = `[^"${separator}\\r\\n]*|"[^"]*(?:""[^"]*)*"`)
    this.anyRow = new RegExp(`${patterns.map(() => `(${anyCell})`).join(separator)}\\r?\\n`, 'y')
    const emptyLast =
      patterns.length > 2 ? `(?:${separator}(?:${anyCell})){${patterns.length - 3}}${separator}(?:"")?` : ''
    const note = `(?=[^${separator}\\n]*[ :\\xA9]|")(?:${anyCell})${separator}(?:"")?${emptyLast}\\r?\\n`
    const empty = `(?:[ \\t"]|${separator})*\\r?\\n`
    this.footer = new RegExp(`${TOTALS}${separator}|${note}|${empty}`, 'y')
  }

  /** Whether some column's cells have all matched so far. */
  get isOpen(): boolean {
    return this.columns.some(({ candidates }) => candidates)
  }

  matches(): CellMatches {
    const fields = this.columns.map(({ met, other }) => ({ met: [...new Set(met.values())], other }))
    return { rows: this.rows, mayHaveOtherRows: this.mayHaveOtherRows, fields }
  }

  /** Gives where the text's whole rows end. */
  take(text: string): number {
    for (let at = 0; ;) {
      if (!this.known && this.rowsBeforeCompiling <= 0) this.known = this.compile()
      if (this.known) {
        at = this.takeKnown(this.known.many, ROWS_AT_ONCE, text, at)
        at = this.takeKnown(this.known.one, 1, text, at)
      }
      BLANK_LINE.lastIndex = this.anyRow.lastIndex = this.footer.lastIndex = at
      if (BLANK_LINE.test(text)) {
        at = BLANK_LINE.lastIndex
        continue
      }
      const cells = this.anyRow.exec(text)?.slice(1)
      if (!cells) return at
      at = this.anyRow.lastIndex
      this.rows++
      this.rowsBeforeCompiling--
      const isOdd = this.columns.map((column, index) => this.meet(column, cells[index] ?? '')).includes(false)
      // A second header would otherwise seem to prove that its columns are text.
      if (
        !this.mayHaveOtherRows &&
        (this.footer.test(text) || (isOdd && cells.map(textOf).some(this.isName)))
      ) {
        this.mayHaveOtherRows = true
        this.forget()
      }
    }
  }

  private takeKnown(pattern: RegExp, rows: number, text: string, start: number): number {
    let at = (pattern.lastIndex = start)
    for (; pattern.test(text); this.rows += rows) at = pattern.lastIndex
    return at
  }

  /** False for the first cell of a column that matches none of its patterns. */
  private meet(column: Column, cell: string): boolean {
    if (!column.candidates || cell === '') return true
    const isQuoted = cell.startsWith('"')
    const text = textOf(cell)
    const index = column.candidates.findIndex(({ test }) => test.test(text))
    const pattern = column.candidates[index]?.pattern
    if (pattern === undefined) {
      column.candidates = null
      column.other = text
      this.forget()
      return false
    }
    // Only a pattern that was met without quotes is sure not to hold the delimiter.
    const whole = isQuoted ? `"(?:${pattern})"` : pattern
    if (!column.met.has(whole)) this.forget()
    column.met.set(whole, index)
    return true
  }

  /** Compiling is slow for a wide row, so it waits for ever more rows, which may have more to tell. */
  private forget(): void {
    if (!this.known) return
    this.known = null
    this.rowsBeforeCompiling = this.patience = Math.min(2 * this.patience, MOST_ROWS_BEFORE_COMPILING)
  }

  private compile(): { one: RegExp; many: RegExp } {
    // A lookahead is never tried again. Otherwise a row that fails would try every way to match each cell before it.
    const cells = this.columns.map(({ candidates, met }) => {
      const test = candidates ? `(?=(?:${[...met.keys(), ''].join('|')})[${this.separator}\\r\\n])` : ''
      return `${test}(?:${this.anyCell})`
    })
    const start = this.mayHaveOtherRows ? '' : `(?!${this.footer.source})`
    const row = `${start}${cells.join(this.separator)}\\r?\\n`
    return { one: new RegExp(row, 'y'), many: new RegExp(`(?:${row}){${ROWS_AT_ONCE}}`, 'y') }
  }
}

function textOf(cell: string): string {
  const bytes = cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell
  return /[\x80-\xFF]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes
}
