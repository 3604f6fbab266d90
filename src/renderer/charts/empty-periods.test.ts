import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import { expect, it } from 'vitest'
import { withEmptyPeriods } from './empty-periods'

const line = (aggregate: string) => ({ type: 'line', y: [{ column: 'amount', aggregate }] }) as ChartSpec
const data = {
  grain: 'month',
  series: ['East', 'West'],
  fields: [{ measure: 0 }, { measure: 0 }],
  totalPoints: 2,
  points: [
    { x: Date.UTC(2024, 0), cells: ['5', null], afterGap: false },
    { x: Date.UTC(2024, 3), cells: ['7', '1'], afterGap: true },
  ],
} as ChartData

it('draws a sum as zero where a period or a series has no rows', () => {
  expect(withEmptyPeriods(line('sum'), data).points).toEqual(
    [
      ['5', '0'],
      ['0', '0'],
      ['0', '0'],
      ['7', '1'],
    ].map((cells, month) => ({ x: Date.UTC(2024, month), cells, afterGap: false })),
  )
})

it('leaves the gaps of an average, and of a line that lacks some of its points', () => {
  expect(withEmptyPeriods(line('avg'), data)).toBe(data)
  expect(withEmptyPeriods(line('sum'), { ...data, totalPoints: 3 }).points).toBe(data.points)
})
