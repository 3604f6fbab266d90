import type { Reading } from '../../readings'
import { type CellKind, commonest, isValue } from './cell-kind'
import { filledWidth, type SampleRow } from './csv-syntax'
import {
  columnKinds,
  guessTable,
  isComment,
  looksLikeData,
  rowKinds,
  type SampleTable,
  tableAt,
} from './csv-table'
import { isUnitRow } from './header-rows'
import { isTimeName } from './header-words'

// What seems to be the first table may be facts about the one below it, such as an account or a station.

/** How many rows below a header show what its columns hold. */
const ROWS_COMPARED = 20
/** More pairs of a label and a value than this, all of one kind, are a table. */
const MOST_FACTS = 8
const LABEL_CHARACTERS = 48

/** A row of names, and what the rows below it hold. */
interface Start {
  header: SampleRow
  below: SampleRow[]
  kinds: CellKind[]
  /** How many rows of the sample follow. */
  rowsAfter: number
}

/** Where the table could begin. There are two readings only where each is a table, and the later is the longer. */
export function tableStarts(delimiter: string, rows: SampleRow[]): Reading<SampleTable>[] {
  let table = guessTable(delimiter, rows)
  for (let index = table.above.length + 1; index < rows.length - 1; index++) {
    const start = startAt(rows, index)
    const block = rows.slice(table.above.length, index)
    const verdict = start && judge(block, start)
    if (!verdict) continue
    const later = tableAt(delimiter, rows, index, true)
    if (verdict === 'facts') table = later
    else if (table.header) return [table, later].map(readingOf)
  }
  return [readingOf(table)]
}

function readingOf(table: SampleTable): Reading<SampleTable> {
  const { line = 0, cells = [] } = table.header ?? {}
  const names = cells.filter(Boolean).join(', ')
  const shown = names.length > LABEL_CHARACTERS ? `${names.slice(0, LABEL_CHARACTERS)}…` : names
  return { value: table, answer: String(line), label: `Line ${line} (${shown})`, evidence: [] }
}

function startAt(rows: readonly SampleRow[], index: number): Start | null {
  const header = rows[index] as SampleRow
  const own = rowKinds(header)
  if (own.includes('number') || isComment(header) || filledWidth(header.cells) < 2) return null
  const following = rows.slice(index + 1, index + ROWS_COMPARED)
  const gap = following.findIndex((row, at) => at > 1 && isApart(following[at - 1] as SampleRow, row))
  const below = following.slice(0, gap < 0 ? undefined : gap).filter((row) => rowKinds(row).some(isValue))
  const kinds = columnKinds(below)
  const width = commonest(below.map(({ cells }) => filledWidth(cells))) ?? 0
  const valued = kinds.flatMap((kind, column) => (isValue(kind) ? [column] : []))
  const isNamed = (column: number): boolean => Boolean(header.cells[column]) && own[column] !== kinds[column]
  const heads = width > 1 && valued.some(isNamed) && valued.every((column) => column === 0 || isNamed(column))
  const isUnits = isUnitRow(header, kinds) && !isTimeName(header.cells[kinds.indexOf('time')])
  return heads && !isUnits ? { header, below, kinds, rowsAfter: rows.length - index - 1 } : null
}

function isApart(upper: SampleRow, lower: SampleRow): boolean {
  return lower.line > upper.lastLine + 1
}

/** What the block above a row of names is. Null where that row is only a stray one, or heads a footer. */
function judge(block: readonly SampleRow[], start: Start): 'facts' | 'table' | null {
  const { header, kinds, rowsAfter } = start
  const [first, ...rest] = block as [SampleRow, ...SampleRow[]]
  const shared = header.cells.filter((cell) => cell && first.cells.includes(cell)).length
  if (shared * 2 > filledWidth(header.cells)) return null
  const continues = rest.some((row) => looksLikeData(row, kinds) && filledWidth(row.cells) <= kinds.length)
  if (!isApart(block.at(-1) as SampleRow, header))
    return !continues && areAdjoiningFacts(block, start) ? 'facts' : null

  if (rest.length <= 1) return rowsAfter > 1 || !looksLikeTable(block) ? 'facts' : null
  if (arePairs(block)) {
    const areAlike = new Set(rest.map((row) => rowKinds(row)[1])).size === 1
    const areFew = !continues && rowsAfter > 1 && rest.length <= Math.max(MOST_FACTS, rowsAfter)
    if (hasColons(block) || areFew || (!areAlike && !looksLikeTable(block))) return 'facts'
  }
  if (rowsAfter <= rest.length) return null
  return looksLikeTable(block) ? 'table' : 'facts'
}

/** With no blank line to part them, the block must also be unfit to head the rows below. */
function areAdjoiningFacts(block: readonly SampleRow[], { header, below, kinds }: Start): boolean {
  const first = block[0] as SampleRow
  const names = header.cells.slice(0, filledWidth(header.cells))
  const isComplete = names.every(Boolean) && new Set(names).size > names.length / 2
  const isShort = block.length <= 2 || arePairs(block)
  if (!isComplete || !isShort || below.some(({ cells }) => filledWidth(cells) > names.length)) return false
  const time = kinds.indexOf('time')
  if (isTimeName(first.cells[time]) && !hasColons(block)) return false
  const isLevel = new Set(first.cells).size < first.cells.length && first.cells.length === header.cells.length
  const hasOtherWidth = filledWidth(first.cells) !== names.length && !(block.length === 1 && isLevel)
  return hasOtherWidth || hasColons(block) || (isTimeName(names[time]) && !(block.length === 1 && isLevel))
}

/** A label, and at most a value and its unit. */
function arePairs(block: readonly SampleRow[]): boolean {
  const labels = block.map(({ cells }) => cells[0])
  const widths = block.map(({ cells }) => filledWidth(cells))
  return (
    block.every((row) => rowKinds(row)[0] === 'text') &&
    new Set(labels).size === labels.length &&
    ((commonest(widths) ?? 0) <= 2 || hasColons(block))
  )
}

function hasColons(block: readonly SampleRow[]): boolean {
  return block.filter(({ cells }) => cells[0]?.endsWith(':')).length * 2 > block.length
}

/** Whether the rows below the block's first are alike, in their width and in the kinds of their cells. */
function looksLikeTable([, ...rows]: readonly SampleRow[]): boolean {
  const width = commonest(rows.map(({ cells }) => cells.length)) ?? 0
  const kinds = columnKinds(rows)
  const isAlike = (row: SampleRow): boolean =>
    row.cells.length === width &&
    rowKinds(row).every((kind, column) => kind === 'empty' || kind === kinds[column])
  return width > 1 && rows.filter(isAlike).length >= rows.length * 0.75
}
