import type { Cell, Column } from '@shared/columns'
import type { Dataset } from '@shared/contract/dataset'
import type { Filter, Sort } from '@shared/contract/grid'
import { useQueries } from '@tanstack/react-query'
import { useCallback, useRef, useState } from 'react'
import { call } from '../api/call'

const PAGE_ROWS = 200
const READ_AHEAD_ROWS = 40
/** Dragging the scrollbar passes many pages that nobody will look at. */
const SETTLE_MS = 25
const KEEP_MS = 30_000

export interface Pages {
  rowAt: (index: number) => Cell[] | undefined
  onRowsInView: (first: number, last: number) => void
  loading: boolean
  error: Error | null
}

/** Fetches the pages around the rows on view. A page that leaves the view is cancelled. */
export function usePages(
  view: { dataset: Dataset; filters: Filter[]; sort: Sort[] },
  columns: readonly Column[],
): Pages {
  const [pages, setPages] = useState([0])
  const timer = useRef<number>(undefined)
  const onRowsInView = useCallback((first: number, last: number) => {
    const [from, to] = [pageOf(Math.max(0, first - READ_AHEAD_ROWS)), pageOf(last + READ_AHEAD_ROWS)]
    const wanted = Array.from({ length: to - from + 1 }, (_, index) => from + index)
    window.clearTimeout(timer.current)
    timer.current = window.setTimeout(
      () => setPages((old) => (old.join() === wanted.join() ? old : wanted)),
      SETTLE_MS,
    )
  }, [])

  const results = useQueries({
    queries: pages.map((page) => {
      const input = { ...view, offset: page * PAGE_ROWS, limit: PAGE_ROWS }
      return {
        queryKey: ['grid.page', input],
        queryFn: ({ signal }: { signal: AbortSignal }) => call('grid.page', input, signal),
        gcTime: KEEP_MS,
      }
    }),
  })

  return {
    onRowsInView,
    rowAt(index) {
      const page = results[pages.indexOf(pageOf(index))]?.data
      const fits = page && columns.every(({ name }, position) => page.columns[position] === name)
      return fits ? page.rows[index % PAGE_ROWS] : undefined
    },
    loading: results.some((result) => result.isPending),
    error: results.find((result) => result.error)?.error ?? null,
  }
}

function pageOf(row: number): number {
  return Math.floor(row / PAGE_ROWS)
}
