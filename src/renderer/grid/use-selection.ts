import { useState } from 'react'
import { within, type Position } from './grid-keys'

/** A rectangle of cells, with its edges included. */
export interface CellRange {
  top: number
  bottom: number
  left: number
  right: number
}

export interface Selection {
  active: Position
  range: CellRange
  /** With `extend`, the range keeps the corner where it began. */
  select: (position: Position, extend: boolean) => void
  selectAll: () => void
  /** False for a lone cell, which its outline marks. */
  highlights: (position: Position) => boolean
}

export function useSelection(end: Position): Selection {
  const origin = { row: 0, column: 0 }
  const [chosen, setChosen] = useState({ anchor: origin, active: origin })
  const [anchor, active] = [within(chosen.anchor, end), within(chosen.active, end)]
  const range = {
    top: Math.max(0, Math.min(anchor.row, active.row)),
    bottom: Math.max(anchor.row, active.row),
    left: Math.min(anchor.column, active.column),
    right: Math.max(anchor.column, active.column),
  }
  const { top, bottom, left, right } = range
  return {
    active,
    range,
    select: (position, extend) =>
      setChosen((old) => ({ anchor: extend ? old.anchor : position, active: position })),
    selectAll: () => setChosen({ anchor: end, active: origin }),
    highlights: ({ row, column }) =>
      (top < bottom || left < right) && row >= top && row <= bottom && column >= left && column <= right,
  }
}
