import { shifted } from '@shared/dashboard/periods'
import { grainMs } from '@shared/grain'
import type { Size } from './use-size'

export const MONTH_HEADING = 20
export const WEEKDAY_HEADING = 14
/** Below the least, the calendar scrolls. From `labelled` up, days show their numbers and weeks their letters. */
export const CELL = { least: 9, labelled: 17, most: 44 }
const MONTH_GAP = 16
const SCROLLBAR = 12

export interface Month {
  start: number
  left: number
  top: number
  /** Each day's start, and the corner of its cell within the month. */
  days: { at: number; x: number; y: number }[]
}

export interface CalendarLayout extends Size {
  cell: number
  months: Month[]
}

/** The months that hold any of the days, in the number of columns that makes the cells largest. Weeks start on Monday. */
export function calendarLayout(days: readonly number[], size: Size): CalendarLayout {
  const starts = [...new Set(days.map((day) => new Date(day).setUTCDate(1)))]
  function fitting(columns: number, heading: number): number {
    const rows = Math.ceil(starts.length / columns)
    const across = ((size.width + MONTH_GAP) / columns - MONTH_GAP) / 7
    return Math.floor(Math.min(across, (size.height / rows - heading) / 6, CELL.most))
  }
  function best(heading: number): { columns: number; cell: number; heading: number } {
    const options = starts.map((_, index) => ({
      columns: index + 1,
      cell: fitting(index + 1, heading),
      heading,
    }))
    return (
      options.sort((a, b) => b.cell - a.cell || b.columns - a.columns)[0] ?? { columns: 1, cell: 0, heading }
    )
  }
  const [labelled, plain] = [best(MONTH_HEADING + WEEKDAY_HEADING), best(MONTH_HEADING)]
  const scrolling = Math.max(
    1,
    Math.floor((size.width - SCROLLBAR + MONTH_GAP) / (7 * CELL.least + MONTH_GAP)),
  )
  const { columns, cell, heading } =
    labelled.cell >= CELL.labelled
      ? labelled
      : plain.cell >= CELL.least
        ? { ...plain, cell: Math.min(plain.cell, CELL.labelled - 1) }
        : { columns: scrolling, cell: CELL.least, heading: MONTH_HEADING }

  const [monthWidth, monthHeight] = [7 * cell + MONTH_GAP, 6 * cell + heading]
  const months = starts.map((start, index) => {
    const blanks = (new Date(start).getUTCDay() + 6) % 7
    const length = (shifted(start, 1, 'month') - start) / grainMs.day
    return {
      start,
      left: (index % columns) * monthWidth,
      top: Math.floor(index / columns) * monthHeight,
      days: Array.from({ length }, (_, day) => ({
        at: start + day * grainMs.day,
        x: ((blanks + day) % 7) * cell,
        y: heading + Math.floor((blanks + day) / 7) * cell,
      })),
    }
  })
  const width = Math.min(columns, starts.length) * monthWidth - MONTH_GAP
  return { cell, months, width: Math.max(0, width), height: Math.ceil(starts.length / columns) * monthHeight }
}
