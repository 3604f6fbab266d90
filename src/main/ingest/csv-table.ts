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

/** Finds the table by shape alone: titles are narrower or emptier than it, and a header is text above values. */
export function guessTable(delimiter: string, rows: SampleRow[]): SampleTable {
  const uncommented = rows.filter((row) => !isComment(row))
  const split = (uncommented.length > 0 ? uncommented : rows).filter(({ cells }) => cells.length > 1)
  const width = commonest(split.map(({ cells }) => cells.length)) ?? 1
  const regular = split.filter(({ cells }) => cells.length === width)
  const kinds = columnKinds(width > 1 ? regular : uncommented)
  const filled = commonest(regular.map(filledCount)) ?? 1
  const spaced = regular.filter(isProse).length * 2 > regular.length
  const isSentence = (row: SampleRow): boolean => !spaced && isProse(row)
  const isHeading = (row?: SampleRow): boolean => !!row && filledCount(row) > 0 && !looksLikeData(row, kinds)
  const namesValues = (row: SampleRow): boolean =>
    row.cells.length >= Math.min(width, filled) &&
    kinds.some((kind, index) => isValue(kind) && cellKind(row.cells[index]) === 'text')

  const isTitle = (row: SampleRow, index: number): boolean => {
    const next = rows[index + 1]
    if (!next) return false
    const count = filledCount(row)
    if (count === 0) return true
    if (isComment(row)) {
      const labelled = row.cells.length === width && /^#\S*$/.test(row.cells[0] ?? '') && width > 1
      return labelled && !isComment(next)
        ? namesValues(next)
        : isComment(next) || isHeading(next) || count < filled
    }
    const apart = next.line > row.lastLine + 1
    // A line is given up only if a better header follows it, so a header of the wrong width is not lost.
    const outdone = (): boolean => rows.slice(index + 1, index + 30).some(namesValues)
    if (width === 1)
      return apart
        ? isHeading(next) && outdone()
        : kinds.some(isValue) && namesValues(next) && !!rows[index + 2]
    if (count === 1 && row.cells.length === 1) return true
    if (count === 1 && filled > 1 && row.cells[0]) return isHeading(row) || isHeading(next)
    if (isSentence(row)) return outdone() || (row.cells.length !== width && isHeading(next))
    if (row.cells.length < width || filledWidth(row.cells) < filled) {
      return (
        outdone() ||
        (apart && isHeading(next)) ||
        (rows[index + 2] !== undefined && isPair(row) && isPair(next) && width > 2)
      )
    }
    // Settings such as `Interval,60` may be as wide as the table below them.
    return apart
      ? namesValues(next)
      : looksLikeData(row, kinds) && index < 2 && namesValues(next) && width === 2
  }

  const start = rows.findIndex((row, index) => !isTitle(row, index))
  const first = rows[start]
  const below = columnKinds(rows.slice(start + 1))
  const headed = !first || !looksLikeData(first, below.some((kind) => kind !== 'empty') ? below : kinds)
  return tableAt(delimiter, rows, Math.max(start, 0), headed)
}

/** How well a delimiter explains the lines. A row counts less if it reads as a sentence or holds another delimiter. */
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
  return (header ? [header, ...body] : body)
    .filter(({ cells }) => cells.length >= Math.max(least, 2) && filledWidth(cells) <= width)
    .reduce((sum, row) => sum + 4 - (isMixed(row) ? 2 : 0) - (isProse(row) ? 1 : 0), 0)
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
    const kinds = rows.map(({ cells }) => cellKind(cells[index])).filter((kind) => kind !== 'empty')
    return commonest(kinds) ?? 'empty'
  })
}

/** Whether a row has values, and has them where the other rows do. Years and column numbers count as names. */
export function looksLikeData({ cells }: SampleRow, kinds: readonly CellKind[]): boolean {
  const own = cells.map((cell) => cellKind(cell))
  const numbers = cells.filter((_, index) => own[index] === 'number').map(Number)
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

function isPair(row: SampleRow): boolean {
  return filledWidth(row.cells) === 2
}
