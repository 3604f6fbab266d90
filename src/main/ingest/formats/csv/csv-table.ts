import { type CellKind, cellKind, commonest, isValue } from './cell-kind'
import { DELIMITERS, filledWidth, type SampleRow } from './csv-syntax'

/** The start of a file, as one delimiter splits it. */
export interface SampleTable {
  delimiter: string
  above: SampleRow[]
  header: SampleRow | null
  body: SampleRow[]
}

/** Splits the rows at the header, or at the first row of a table that has none. */
export function tableAt(delimiter: string, rows: SampleRow[], index: number, headed: boolean): SampleTable {
  const header = headed ? (rows[index] ?? null) : null
  return { delimiter, above: rows.slice(0, index), header, body: rows.slice(header ? index + 1 : index) }
}

export function isComment({ text }: SampleRow): boolean {
  return /^\s*(?:#|\/\/)/.test(text)
}

/** What each cell of a row looks like. */
export function rowKinds(row: SampleRow): CellKind[] {
  return (row.kinds ??= row.cells.map((cell) => {
    const kind = cellKind(cell)
    return row.namesYears && kind === 'number' ? 'text' : kind
  }))
}

/** What most rows of a sample look like. */
interface Shape {
  width: number
  /** How many of the cells hold something. */
  filled: number
  kinds: CellKind[]
  /** Whether a space follows each delimiter, so that it is no sign of a sentence. */
  spaced: boolean
}

/** How far below a line a better header is sought. */
const TITLE_ROWS = 60

/** Finds the table by shape alone: titles are narrower or emptier than it, and a header is text above values. */
export function guessTable(delimiter: string, rows: SampleRow[]): SampleTable {
  const shape = shapeOf(rows)
  const start = rows.findIndex(
    (row, index) => !isTitle(row, rows.slice(index + 1, index + TITLE_ROWS), shape),
  )
  const first = rows[start]
  const below = columnKinds(rows.slice(start + 1))
  if (!first || !looksLikeData(first, below.some(isValue) ? below : shape.kinds)) {
    return tableAt(delimiter, rows, Math.max(start, 0), true)
  }
  // With no header to mark the start, a sparse line of the full width may be a row, and is kept.
  const sparse = rows.findIndex((row) => row.cells.length === shape.width && !isComment(row) && !isProse(row))
  return tableAt(delimiter, rows, sparse < 0 ? start : Math.min(start, sparse), false)
}

function shapeOf(rows: readonly SampleRow[]): Shape {
  const uncommented = rows.filter((row) => !isComment(row))
  const split = (uncommented.length > 1 ? uncommented : rows).filter(({ cells }) => cells.length > 1)
  const width = commonest(split.map(({ cells }) => cells.length)) ?? 1
  const regular = width > 1 ? split.filter(({ cells }) => cells.length === width) : uncommented
  return {
    width,
    filled: commonest(regular.map(filledCount)) ?? 1,
    kinds: columnKinds(regular),
    spaced: regular.filter(isProse).length * 2 > regular.length,
  }
}

/** A line with several cells is given up only for a better header, so a header of the wrong width is not lost. */
function isTitle(row: SampleRow, below: readonly SampleRow[], shape: Shape): boolean {
  const { width, filled, kinds, spaced } = shape
  const [next] = below
  if (!next) return false
  const count = filledCount(row)
  const apart = next.line > row.lastLine + 1
  const textFollows = !looksLikeData(next, kinds)
  const firstValues = below.findIndex(
    (other) => other.cells.length >= filled && looksLikeData(other, kinds) && !isProse(other),
  )
  const outdone = below
    .slice(0, firstValues < 0 ? undefined : firstValues)
    .some((other) => namesValues(other, shape))

  if (count === 0) return true
  if (isComment(row)) {
    const mayBeCell = width > 1 && row.cells.length === width && /^#\S*$/.test(row.cells[0] ?? '')
    return mayBeCell ? namesValues(next, shape) : isComment(next) || textFollows || row.cells.length !== width
  }
  if (width === 1) return outdone && below.length > 1
  if (row.cells.length === 1) return true
  if (count === 1 && filled > 1 && row.cells[0]) return textFollows || !looksLikeData(row, kinds)
  if (!spaced && isProse(row)) {
    const hasStrayValue = rowKinds(row).some(isValue) && !looksLikeData(row, kinds)
    return outdone || hasStrayValue || (row.cells.length !== width && textFollows)
  }
  if (row.cells.length < width || filledWidth(row.cells) < filled) return outdone || (apart && textFollows)
  // Settings such as `Interval,60` may be as wide as the table below them.
  return (apart || (width === 2 && looksLikeData(row, kinds))) && namesValues(next, shape)
}

/** Whether a row has text above a column of values, and no value of its own there. */
function namesValues(row: SampleRow, { filled, kinds }: Shape): boolean {
  const above = rowKinds(row).filter((_, index) => isValue(kinds[index] ?? 'empty'))
  return row.cells.length >= filled && above.includes('text') && !above.some(isValue)
}

/** How well a delimiter explains the lines. A row counts less if it is short, reads as a sentence or holds another delimiter. */
export function tableScore({ delimiter, header, body }: SampleTable): number {
  const width = (header ?? body[0])?.cells.length ?? 0
  const least = header ? filledWidth(header.cells) : width
  if (width < 2) return 0
  const others = DELIMITERS.filter((other) => other !== delimiter)
  const isMixed = ({ cells, text }: SampleRow): boolean =>
    cells.some(
      (cell) =>
        others.some((other) => cell.includes(other)) &&
        !text.includes(`"${cell}"`) &&
        cellKind(cell) === 'text',
    )
  const scoreOf = (row: SampleRow): number => {
    if (row.cells.length >= least) return 4 - (isMixed(row) ? 2 : 0) - (isProse(row) ? 1 : 0)
    return !isMixed(row) && !isProse(row) && rowKinds(row).some(isValue) ? 3 : 0
  }
  return (header ? [header, ...body] : body)
    .filter(({ cells }) => cells.length >= 2 && filledWidth(cells) <= width)
    .reduce((sum, row) => sum + scoreOf(row), 0)
}

/** Whether the delimiter is more likely part of the values of one column, as in `1,5` or `Smith, Ann`. */
export function isOneColumn({ above, header, body }: SampleTable): boolean {
  const rows = header ? [header, ...body] : body
  const name = above.findLast((row) => !isComment(row))
  if (rows.every(({ cells }) => cells.length < 2)) return true
  if (name?.cells.length !== 1) return false
  if (!header && rows.every(({ text }) => cellKind(text.trim()) === 'number' && /^[^,]*,?[^,]*$/.test(text)))
    return true
  const whole = [...above, ...rows].filter((row) => row.cells.length === 1 && !isComment(row))
  const named = header && columnKinds(body).some(isValue)
  const adjoins = name.lastLine + 1 === rows[0]?.line
  const split = rows.filter(({ cells }) => cells.length > 1)
  return (
    !named &&
    adjoins &&
    (split.length < 2 || whole.length > split.length + 1 || (!!header && split.every(isProse)))
  )
}

export function columnKinds(rows: readonly SampleRow[]): CellKind[] {
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length))
  return Array.from({ length: width }, (_, index) => {
    const kinds = rows.map((row) => rowKinds(row)[index] ?? 'empty').filter((kind) => kind !== 'empty')
    return commonest(kinds) ?? 'empty'
  })
}

/** Whether a row has values, and has them where the other rows do. Years and column numbers count as names. */
export function looksLikeData(row: SampleRow, kinds: readonly CellKind[]): boolean {
  const own = rowKinds(row)
  const numbers = row.cells.filter((_, index) => own[index] === 'number').map(Number)
  const [first = NaN] = numbers
  const counts = numbers.length > 1 && numbers.every((number, index) => number === first + index)
  if (
    counts &&
    ((first >= 1900 && first <= 2100) || (first === 0 && !own.includes('text') && !own.includes('time')))
  )
    return false
  const fits = (kind: CellKind, index: number): boolean =>
    kind === 'empty' || kind === kinds[index] || !isValue(kinds[index] ?? 'empty')
  return own.some((kind, index) => isValue(kind) && kind === kinds[index]) && own.every(fits)
}

/** In a sentence, a space follows each comma or semicolon. */
export function isProse({ cells, text }: SampleRow): boolean {
  return cells.length > 1 && /[,;] /.test(text) && !/[,;]\S|[\t|"]/.test(text.replace(/[,;]+$/, ''))
}

function filledCount({ cells }: SampleRow): number {
  return cells.filter(Boolean).length
}
