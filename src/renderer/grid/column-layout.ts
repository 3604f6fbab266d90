import type { Cell, Column } from '@shared/columns'
import { useState } from 'react'

/** Of the 12px monospaced font that cells use. */
export const CHARACTER_WIDTH = 7.3
const CELL_PADDING = 24
const HEADER_CONTROLS = 44
const MAX_WIDTH = 400

export interface PlacedColumn {
  column: Column
  index: number
  left: number
  width: number
}

/** Places columns from `start`. They widen to fit the rows seen so far, and never narrow, which would jitter. */
export function useColumnLayout(
  columns: readonly Column[],
  rows: readonly (readonly Cell[] | undefined)[],
  start: number,
): PlacedColumn[] {
  const [widest, setWidest] = useState(new Map<string, number>())
  const placed: PlacedColumn[] = []
  let left = start
  for (const [index, column] of columns.entries()) {
    const header = Math.max(column.name.length, Math.min(column.type.length, 14)) * CHARACTER_WIDTH
    const content = Math.max(0, ...rows.map((row) => row?.[index]?.length ?? 0)) * CHARACTER_WIDTH
    const needed = Math.min(MAX_WIDTH, Math.ceil(Math.max(header + HEADER_CONTROLS, content) + CELL_PADDING))
    const width = Math.max(needed, widest.get(column.name) ?? 0)
    placed.push({ column, index, left, width })
    left += width
  }
  if (placed.some(({ column, width }) => widest.get(column.name) !== width)) {
    setWidest(new Map(placed.map(({ column, width }) => [column.name, width])))
  }
  return placed
}
