import type { Preparation } from '@shared/contract/dashboards'
import type { Tile } from '@shared/dashboard/dashboard-schema'
import { type Page, startingView, tileQuery } from '@shared/dashboard/page-view'
import { useQueryClient } from '@tanstack/react-query'
import { call } from '../api/call'
import { useRequest } from '../api/use-request'

/** What may be filtered next. */
export type NextFilter = Omit<Preparation, 'queries'>

/** What a click in the tile would filter. Which of its columns are times is known from their grain. */
export function nextFilterOf({ chart, pivot }: Tile): NextFilter {
  const groups = chart
    ? [
        { column: chart.x, grain: chart.type === 'calendar' ? 'day' : chart.grain },
        { column: chart.series },
        { column: chart.picker },
      ]
    : [...(pivot?.rows ?? []), ...(pivot?.columns ? [pivot.columns] : [])]
  return {
    columns: groups.flatMap(({ column, grain }) => (column && !grain ? column : [])),
    dates: groups.some(({ grain }) => grain),
  }
}

function preparation(page: Page, nextFilter: NextFilter): Preparation {
  return {
    ...nextFilter,
    queries: page.dashboard.tiles.flatMap((tile, index) => (tile.text ? [] : tileQuery(page, tile, index))),
  }
}

/**
 * Has large tables pre-aggregated for every filter that the page offers. Where that would be too large, the
 * function that this returns prepares for the one filter that the pointer or the focus has reached.
 */
export function usePreparation(page: Page): (nextFilter: NextFilter) => void {
  const client = useQueryClient()
  const { dashboard, view } = page
  const offered = [
    ...dashboard.filters.map(({ column }) => column),
    ...dashboard.tiles.flatMap((tile) => nextFilterOf(tile).columns),
  ]
  const start = { ...page, view: { ...startingView(dashboard), timeZone: view.timeZone } }
  const all = useRequest(
    'tiles.prepare',
    preparation(start, { columns: [...new Set(offered)], dates: true }),
    { gcTime: 0 },
  )
  return (nextFilter) => {
    if (all.data?.isComplete !== false || (nextFilter.columns.length === 0 && !nextFilter.dates)) return
    const input = preparation(page, nextFilter)
    void client.prefetchQuery({
      queryKey: ['tiles.prepare', input],
      queryFn: ({ signal }) => call('tiles.prepare', input, signal),
      gcTime: 10_000,
    })
  }
}
