import type { Cell } from '@shared/columns'
import type { ChartPoint, Range } from '@shared/contract/charts'
import type { KeyboardEvent, MouseEvent } from 'react'

/** A bar, a point or a day. `series` is absent where the chart has none, or no one series was meant. */
export interface ChartMark {
  x: ChartPoint['x']
  series?: Cell
}

/** What stands out in a chart. A part that is absent or empty leaves everything as it is. */
export interface ChartSelection {
  xs?: readonly ChartPoint['x'][]
  series?: readonly Cell[]
  range?: Range
}

export interface Interaction {
  selection?: ChartSelection
  /** A click on a bar, a point or a day, or Enter on the one that the keyboard has reached. */
  onMarkClick?: (mark: ChartMark, event: MouseEvent | KeyboardEvent) => void
  /** A drag along a time or number axis. */
  onBrush?: (range: Range) => void
}

export const DIMMED = 0.25

export function isSelected({ xs = [], range }: ChartSelection = {}, x: ChartPoint['x']): boolean {
  const inRange = !range || typeof x !== 'number' || (x >= range.from && x <= range.to)
  return inRange && (xs.length === 0 || xs.includes(x))
}
