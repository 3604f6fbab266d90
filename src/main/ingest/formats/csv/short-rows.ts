import { isValue } from './cell-kind'
import type { SampleRow } from './csv-syntax'
import { columnKinds, isComment, rowKinds } from './csv-table'

const TOTAL = /^(?:(?:grand |sub)?totals?|sum)\b/i

/**
 * The fewest values that a row may have, where the file's writer leaves out empty ones at the end. Undefined where
 * a short row is more likely a footer, a line that was cut, or one that lacks a value in its middle.
 */
export function fewestValues(body: readonly SampleRow[], width: number): number | undefined {
  const rows = body.filter((row) => row.cells.length > 1 && !isComment(row))
  if (rows.every(({ cells }) => cells.length >= width)) return undefined
  const full = rows.filter(({ cells }) => cells.length >= width)
  const kinds = columnKinds(rows)
  const ofFull = columnKinds(full)
  const fits = (row: SampleRow): boolean => {
    const own = rowKinds(row)
    const agrees = own.every(
      (kind, column) =>
        kind === 'empty' || [kind, 'empty', undefined].includes(ofFull[column] ?? kinds[column]),
    )
    const mayBeFooter = !own.some(isValue) && kinds.some(isValue) && row.cells[0] !== ''
    return agrees && !mayBeFooter && !TOTAL.test(row.cells[0] ?? '')
  }
  const short = rows.filter((row) => row.cells.length < width && fits(row))
  const [first] = short
  if (!first) return undefined
  const fewest = Math.min(...short.map(({ cells }) => cells.length))
  const areAmongRows = first.line < (full.at(-1)?.line ?? 0) || short.length >= full.length
  const isHabit = short.length > 1 && areAmongRows && short.length * 10 >= rows.length
  const lackOnlyText = kinds.some(isValue) && !kinds.slice(fewest, width).some(isValue)
  return isHabit || lackOnlyText ? fewest : undefined
}
