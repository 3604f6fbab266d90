import { expect, it } from 'vitest'
import type { ChartData } from '@shared/contract/charts'
import { dashboardSchema } from '@shared/dashboard/dashboard-schema'
import { startingView, tileQuery } from '@shared/dashboard/page-view'
import { brushSelection, markSelection, pivotSelection, withSelection, withValues } from './selections'

const dashboard = dashboardSchema.parse({
  title: 'Prices',
  filters: [{ column: 'symbol', single: true }],
  tiles: [
    {
      chart: {
        title: 'A',
        table: 'days',
        x: 'day',
        grain: 'day',
        y: 'price',
        levels: [{ table: 'minutes', x: 'at', grain: 'minute' }],
      },
    },
    {
      pivot: {
        title: 'B',
        table: 'days',
        rows: ['symbol', 'venue'],
        columns: { column: 'day', grain: 'month' },
        values: 'price',
      },
    },
  ],
})
const [line, pivot] = dashboard.tiles
const choices = {
  days: null,
  hasTimestamps: true,
  columns: [],
  filters: [{ column: 'symbol', values: ['A', 'B'], omitted: 0 }],
}
const march = (day: number, hour = 0, minute = 0, second = 0) => Date.UTC(2024, 2, day, hour, minute, second)
const data = {
  axis: 'time',
  grain: 'day',
  xColumn: { name: 'day', kind: 'date' },
  choices: [],
  points: [1, 4, 5].map((day) => ({ x: march(day) })),
} as unknown as ChartData

it('takes the whole periods of the points in a drag, or the finest grain where it holds none', () => {
  const label = (from: number, to: number) => brushSelection(0, line!.chart!, data, { from, to }).label
  expect(label(march(3, 7), march(5, 2))).toBe('Mar 4 – 5, 2024')
  expect(label(march(4, 9, 30, 10), march(4, 11, 0, 20))).toBe('Mar 4, 2024 09:30 – 11:01')
})

it('filters the other tiles by a click, and every tile by a drag', () => {
  const click = markSelection(0, line!.chart!, data, { x: march(4) })
  const brush = brushSelection(0, line!.chart!, data, { from: march(3), to: march(6) })
  const view = withSelection(withSelection(startingView(dashboard), dashboard, 0, brush), dashboard, 0, click)
  const ends = (index: number) =>
    tileQuery({ dashboard, view, choices }, dashboard.tiles[index]!, index).times.map(({ end }) => end)
  expect([ends(0), ends(1)]).toEqual([[march(6)], [march(6), march(5)]])
  expect(withSelection(view, dashboard, 0, click).selections).toEqual([brush])
})

it('moves a one-at-a-time filter to a clicked value, and drops the click when the filter moves on', () => {
  const cell = pivotSelection(1, pivot!.pivot!, { row: ['B', null], column: march(1) })
  const view = withSelection(startingView(dashboard), dashboard, 1, cell)
  expect(view.values).toEqual([{ column: 'symbol', values: ['B'] }])
  expect(view.selections.map(({ label }) => label)).toEqual(['symbol: B · venue: (null) · Mar 2024'])
  expect(withValues(view, 'symbol', ['A']).selections).toEqual([])
  expect(pivotSelection(1, pivot!.pivot!, { row: [] })).toBeNull()
})
