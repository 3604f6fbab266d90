import type { Cell, Column } from '@shared/columns'
import { typeName } from '@shared/type-names'
import { useState } from 'react'

/** Of the 12px monospaced font that cells use. */
export const CHARACTER_WIDTH = 7.3
const CELL_PADDING = 24
const HEADER_CONTROLS = 44
const MIN_WIDTH = 56
const MAX_WIDTH = 400
/** Of the view, for each column before one that must be seen. */
const LEADING_SHARE = 0.2

export interface PlacedColumn {
  column: Column
  index: number
  left: number
  width: number
}

export interface ColumnLayout {
  placed: PlacedColumn[]
  /** Null gives the column back its automatic width. */
  resize: (column: Column, width: number | null) => void
}

/**
 * Places columns from `start`. They widen to fit the rows seen so far, and never narrow, which would jitter.
 * Given `fitWidth`, the last column takes what the others leave of it.
 */
export function useColumnLayout(
  columns: readonly Column[],
  rows: readonly (readonly Cell[] | undefined)[],
  start: number,
  { fitWidth, minWidth }: { fitWidth: number | undefined; minWidth: number },
): ColumnLayout {
  const [widest, setWidest] = useState(new Map<string, number>())
  const [chosen, setChosen] = useState(new Map<string, number | null>())
  const natural = new Map<string, number>()
  const placed: PlacedColumn[] = []
  let left = start
  for (const [index, column] of columns.entries()) {
    const header = Math.max(column.name.length, Math.min(typeName(column.type).length, 14)) * CHARACTER_WIDTH
    const content = Math.max(0, ...rows.map((row) => row?.[index]?.length ?? 0)) * CHARACTER_WIDTH
    const needed = Math.min(MAX_WIDTH, Math.ceil(Math.max(header + HEADER_CONTROLS, content) + CELL_PADDING))
    let width = Math.max(needed, minWidth, widest.get(column.name) ?? 0)
    natural.set(column.name, width)
    if (fitWidth)
      width = index === columns.length - 1 ? fitWidth - left : Math.min(width, fitWidth * LEADING_SHARE)
    width = Math.max(MIN_WIDTH, Math.floor(chosen.get(column.name) ?? width))
    placed.push({ column, index, left, width })
    left += width
  }
  if ([...natural].some(([name, width]) => widest.get(name) !== width)) setWidest(natural)
  return { placed, resize: ({ name }, width) => setChosen((old) => new Map(old).set(name, width)) }
}
