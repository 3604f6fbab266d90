import { internalName } from '../internal-names'
import type { Cell } from '../columns'

/** The last column of a preview. It is not for showing: `readRowMark` tells what the step does to the row. */
export const MARK_COLUMN = internalName('mark')

export interface RowMark {
  row: 'kept' | 'removed' | 'added'
  /** The positions, from 0, of the columns whose value the step changes. */
  changed: number[]
}

/** The cell is `removed`, `added`, or the positions with commas between them. It is null for an untouched row. */
export function readRowMark(cell: Cell): RowMark {
  if (cell === 'removed' || cell === 'added') return { row: cell, changed: [] }
  return { row: 'kept', changed: cell ? cell.split(',').map(Number) : [] }
}
