import { type CellKind, isValue } from './cell-kind'
import { filledWidth, type SampleRow } from './csv-syntax'
import { columnKinds, isComment, rowKinds, type SampleTable } from './csv-table'
import { isRowLabel, isUnit } from './header-words'

// A header may take several rows:
//
//   levels of names    Temp,,Wind,  above  Min,Max,Min,Max
//   a row of units     ,°C,°C,m/s,m/s
//   names of an index  Date,,,,       which pandas writes below several levels
//
// A row that is taken into the header is neither loaded nor rejected, so each rule asks for more than its being text.

/** Cells of a sheet that are merged across columns, counted from 0, on the line of its CSV. */
export interface Span {
  line: number
  first: number
  last: number
}

export interface HeaderRows {
  rows: SampleRow[]
  above: SampleRow[]
  body: SampleRow[]
  /** The columns' names, and then other names for them that a source may have declared. */
  namings: string[][]
}

interface Settings {
  /** How many rows there are, where the source says so. */
  count?: number
  /** Whether the source names the first of them. */
  isTopGiven: boolean
  spans: readonly Span[]
}

const MOST_ROWS = 5

/** Extends a table's header to the rows above and below that belong to it. */
export function headerRows(
  table: SampleTable,
  header: SampleRow,
  { count, isTopGiven, spans }: Settings,
): HeaderRows {
  const [above, rows, body] = [[...table.above], [header], [...table.body]]
  const most = count ?? MOST_ROWS
  const data = body.filter((row) => rowKinds(row).some(isValue))
  const kinds = columnKinds(data)
  const names = (levels: readonly SampleRow[]): string[] => joinLevels(levels, spans)

  for (let top = above.at(-1); top && !isTopGiven && rows.length < most; top = above.at(-1)) {
    if (!isLevelAbove(top, rows, names, spans)) break
    rows.unshift(...above.splice(-1))
  }
  for (let next = body[0]; next && rows.length < most; next = body[0]) {
    const isInWords =
      !rowKinds(next).some(isValue) &&
      (isIndexRow(next, rows, kinds) ||
        isUnitRow(next, kinds) ||
        isLevelBelow(next, rows, kinds, names) ||
        describesValues(next, data, kinds, rows.length))
    const belongs = next.cells.length > 0 && (isInWords || isLastLevel(next, body[1], rows, kinds))
    if (count === undefined && !(kinds.some(isValue) && belongs)) break
    rows.push(...body.splice(0, 1))
  }
  if (rows.length === 1) return { rows, above, body, namings: [header.cells] }

  const index = isIndexRow(rows.at(-1), rows.slice(0, -1), kinds) ? (rows.at(-1)?.cells ?? []) : []
  const levels = index.length > 0 ? rows.slice(0, -1) : rows
  const indexed = (cells: readonly string[]): string[] => cells.map((name, column) => index[column] || name)
  const alone = levels.map(({ cells }) => cells)
  return { rows, above, body, namings: [indexed(names(levels)), ...alone.map(indexed), ...alone] }
}

/**
 * One name for each column. A lower level is added only while the upper ones leave columns alike, so that
 * `Close` above a ticker, or `temp` above `°C`, stays as a source would declare it.
 */
function joinLevels(levels: readonly SampleRow[], spans: readonly Span[]): string[] {
  const width = Math.max(...levels.map(({ cells }) => filledWidth(cells)))
  const parts = Array.from({ length: width }, (): string[] => [])
  const joined = (): string[] => parts.map((words) => words.join(' '))
  for (const [depth, level] of levels.entries()) {
    const before = joined()
    const lower = levels.slice(depth + 1)
    const cells = filledAcross(level, spans, (column) =>
      lower.some((row) => row.cells[column] && !isUnit(row.cells[column])),
    )
    const isNeeded = depth === 0 || repeats(before) > 0
    for (const [column, words] of parts.entries()) {
      const cell = cells[column]
      const isAlike = before.indexOf(before[column] ?? '') !== before.lastIndexOf(before[column] ?? '')
      const adds = words.length === 0 || (isNeeded && (isAlike || !isUnit(cell ?? '')))
      if (cell && adds && cell !== words.at(-1)) words.push(cell)
    }
  }
  return joined()
}

/** A name that stands for several columns is written once, in the first of them. A sheet says how far it reaches. */
function filledAcross(
  row: SampleRow,
  spans: readonly Span[],
  isNamedBelow: (column: number) => boolean,
): string[] {
  const own = spans.filter(({ line }) => line === row.line)
  const cells = [...row.cells]
  for (const { first, last } of own) cells.fill(cells[first] ?? '', first, last + 1)
  for (let column = 1; own.length === 0 && (column < cells.length || isNamedBelow(column)); column++) {
    if (!cells[column] && isNamedBelow(column)) cells[column] = cells[column - 1] ?? ''
  }
  return cells
}

function repeats(names: readonly string[]): number {
  const filled = names.filter(Boolean)
  return filled.length - new Set(filled).size
}

type Names = (levels: readonly SampleRow[]) => string[]

function isLevelAbove(
  row: SampleRow,
  rows: readonly SampleRow[],
  names: Names,
  spans: readonly Span[],
): boolean {
  const [now, then] = [names(rows), names([row, ...rows])]
  const isTitle = filledWidth(row.cells) === 1 || new Set(row.cells.filter(Boolean)).size === 0
  const adjoins = row.lastLine + 1 === rows[0]?.line
  if (isTitle || !adjoins || isComment(row) || row.cells.length < now.length - 1) return false
  const own = spans.filter(({ line }) => line === row.line)
  const namesGroups =
    own.length > 0 && own.every(({ first, last }) => last - first + 1 < now.length && now[last])
  const hasGaps = row.cells.slice(0, now.length).includes('')
  const namesBlank = hasGaps && now.some((name, column) => !name && row.cells[column])
  return repeats(then) < repeats(now) || namesGroups || namesBlank
}

function isLevelBelow(
  row: SampleRow,
  rows: readonly SampleRow[],
  kinds: readonly CellKind[],
  names: Names,
): boolean {
  const then = names([...rows, row])
  const filler = { ...row, cells: row.cells.map((cell) => cell && '?') }
  const named = row.cells.filter(
    (cell, column) => /[\p{L}\p{N}%]/u.test(cell) && isValue(kinds[column] ?? 'empty'),
  )
  return named.length > 1 && repeats(then) < repeats(names([...rows, filler]))
}

/** pandas writes the names of its index on a row of their own, and those of the levels above them. */
function isIndexRow(
  row: SampleRow | undefined,
  rows: readonly SampleRow[],
  kinds: readonly CellKind[],
): boolean {
  const width = filledWidth(row?.cells ?? [])
  if (!row || rows.length < 2 || row.cells.length < kinds.length || width >= kinds.length) return false
  if (
    rowKinds(row)
      .slice(0, width)
      .some((kind) => kind !== 'text')
  )
    return false
  const namesFirstColumn = Boolean(rows[0]?.cells[0]) && !rows.at(-1)?.cells[0]
  const isAboveLabels = rows.every(({ cells }) => cells.slice(0, width).filter(Boolean).length <= 1)
  return isAboveLabels && (isValue(kinds[0] ?? 'empty') || !namesFirstColumn)
}

/** A level that only the index's names below it give away: one ticker for all columns, or the months of a pivot. */
function isLastLevel(
  row: SampleRow,
  below: SampleRow | undefined,
  rows: readonly SampleRow[],
  kinds: readonly CellKind[],
): boolean {
  if (filledWidth(row.cells) < 2 || !isIndexRow(below, [...rows, row], kinds)) return false
  if (!rowKinds(row).some(isValue)) return isValue(kinds[0] ?? 'empty')
  const top = rows[0]?.cells ?? []
  const hasGroups = repeats(top) > 0 || top.slice(filledWidth(below?.cells ?? [])).includes('')
  return top[0] === '' && hasGroups
}

/** Whether the row has nothing of its own in the columns of text, as a row of values would. */
function isBlankInText(row: SampleRow, kinds: readonly CellKind[]): boolean {
  const own = rowKinds(row)
  return row.cells.every(
    (cell, column) =>
      isValue(kinds[column] ?? 'empty') || own[column] === 'empty' || isUnit(cell) || isRowLabel(cell),
  )
}

function wordsAboveNumbers(row: SampleRow, kinds: readonly CellKind[]): string[] {
  const own = rowKinds(row)
  return row.cells.filter((_, column) => kinds[column] === 'number' && own[column] === 'text')
}

export function isUnitRow(row: SampleRow, kinds: readonly CellKind[]): boolean {
  const words = wordsAboveNumbers(row, kinds)
  return words.length > 0 && words.filter(isUnit).length * 2 >= words.length && isBlankInText(row, kinds)
}

/** Words above the numbers that occur nowhere below, in a row that lacks its time or has a word for every number. */
function describesValues(
  row: SampleRow,
  data: readonly SampleRow[],
  kinds: readonly CellKind[],
  rowsAbove: number,
): boolean {
  const words = wordsAboveNumbers(row, kinds)
  const isNew = (word: string): boolean =>
    /\p{L}/u.test(word) && !data.some(({ cells }) => cells.includes(word))
  if (words.length === 0 || !words.every(isNew)) return false
  const areDistinct = words.length > 1 && repeats(words) === 0
  if (areDistinct && words.length >= (rowsAbove > 1 ? 3 : 5)) return true
  const time = row.cells[kinds.indexOf('time')]
  return time !== undefined && isBlankInText(row, kinds) && (time === '' || isRowLabel(time) || areDistinct)
}
