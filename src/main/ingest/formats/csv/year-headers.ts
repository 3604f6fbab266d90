import { cellKind } from './cell-kind'
import { filledWidth, type SampleRow } from './csv-syntax'

const ROWS_COMPARED = 20
const YEAR = /^(?:1[7-9]|2[01])\d\d(?:\.0)?$/

/** Marks the first row whose numbers are years in order, above numbers that are not. Those are names, as are 1, 2, 3 above fractions. */
export function withYearHeaders(rows: readonly SampleRow[]): SampleRow[] {
  const width = Math.max(0, ...rows.map(({ cells }) => filledWidth(cells)))
  const hasNumbers = ({ cells }: SampleRow): boolean =>
    filledWidth(cells) > Math.max(1, width / 2) && cells.some((cell) => cellKind(cell) === 'number')
  const first = rows.findIndex(hasNumbers)
  const row = rows[first]
  if (!row || !namesYears(row, rows.slice(first + 1, first + ROWS_COMPARED), rows[first - 1]))
    return [...rows]
  return rows.map((other) => (other === row ? { ...row, namesYears: true } : other))
}

function namesYears(
  { cells }: SampleRow,
  below: readonly SampleRow[],
  above: SampleRow | undefined,
): boolean {
  const columns = cells.flatMap((cell, index) => (cellKind(cell) === 'number' ? [index] : []))
  const areYears = columns.every((index) => YEAR.test(cells[index] ?? ''))
  const areMonths = columns.length > 2 && columns.every((index, place) => cells[index] === String(place + 1))
  if (!areYears && !areMonths) return false
  if (cells.some((cell) => cellKind(cell) === 'time')) return false
  const numbersBelow = below
    .flatMap((row) => columns.map((index) => row.cells[index] ?? ''))
    .filter((cell) => cellKind(cell) === 'number')
  const yearsBelow = numbersBelow.filter((cell) => YEAR.test(cell)).length
  if (numbersBelow.length === 0) return false

  // Under a full row of distinct names, this is the first row of values, whatever they look like.
  const names = above?.cells.filter(Boolean) ?? []
  if (new Set(names).size >= filledWidth(cells) - 1 && columns.every((index) => above?.cells[index])) {
    if (new Set(names).size === names.length) return false
  }
  if (areMonths) return columns.length >= 12 || numbersBelow.every((cell) => /[.,]/.test(cell))
  const years = [...new Set(columns.map((index) => Number(cells[index])))]
  const [first = 0, second] = years
  // One number alone is a year only where nothing below is of its kind.
  if (second === undefined)
    return first >= 1950 && first <= 2050 && !numbersBelow.some((cell) => /^\d{4}$/.test(cell))
  const isOrdered = years.every(
    (year, index) => index === 0 || year > (years[index - 1] ?? 0) === second > first,
  )
  return isOrdered && yearsBelow * 2 < numbersBelow.length
}
