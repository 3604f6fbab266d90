import type { ChartData } from '@shared/contract/charts'
import type { NumberFormat } from '@shared/number-format'
import { describe, expect, it } from 'vitest'
import { calendarLayout } from './calendar-layout'
import { numberTicks } from './number-axis'
import { gaplessTicks, timeTicks, type Ticks } from './time-axis'
import { panned, zoomedIn } from './zoom'

const labels = ({ values, label }: Ticks) => values.map(label).join(' | ')

describe('axes', () => {
  it.each([
    [0.001412, 0.001528, '0.00140 | 0.00145 | 0.00150 | 0.00155'],
    [25_690, 25_741, '25,680 | 25,700 | 25,720 | 25,740 | 25,760'],
    [0, 2_900_000, '0 | 1M | 2M | 3M'],
    [100, 100, '99.0 | 99.5 | 100.0 | 100.5 | 101.0'],
  ])('label the numbers from %d to %d', (from, to, expected) => {
    expect(labels(numberTicks({ from, to }, 3.5))).toBe(expected)
  })

  it.each([
    ['2024-01-01T21:10Z', '2024-01-02T01:00Z', '22:00 | 23:00 | Jan 2 | 01:00'],
    ['2023-10-15T00:00Z', '2024-02-10T00:00Z', 'Nov | Dec | 2024 | Feb'],
  ])('label the times from %s to %s in UTC', (from, to, expected) => {
    expect(labels(timeTicks({ from: Date.parse(from), to: Date.parse(to) }, 5, null))).toBe(expected)
  })
})

it.each<[NumberFormat, number, number, string]>([
  [{ style: 'percent' }, 0, 0.015, '0.0% | 0.5% | 1.0% | 1.5%'],
  [{ style: 'currency', currency: 'EUR' }, 0, 1.5, '€0.00 | €0.50 | €1.00 | €1.50'],
  [{ style: 'compact' }, 0, 3000, '0 | 1K | 2K | 3K'],
  [{ style: 'exact' }, 2021, 2024, '2021 | 2022 | 2023 | 2024'],
])('labels an axis in the format %j', (format, from, to, expected) => {
  expect(labels(numberTicks({ from, to }, 3.5, false, format))).toBe(expected)
})

describe('an axis without gaps', () => {
  const HOUR = 3_600_000
  // The hours from 14:00 to 20:00 of a Friday and of the Monday after it.
  const points = [5, 8]
    .flatMap((day) => [14, 15, 16, 17, 18, 19, 20].map((hour) => Date.UTC(2024, 0, day, hour)))
    .map((x, slot) => ({ x, slot, cells: [], afterGap: false }))
  const data = { points } as unknown as ChartData
  const limits = { extent: { from: Date.UTC(2024, 0, 1), to: Date.UTC(2024, 1, 1) }, minSpan: HOUR }

  it('names each day where it opens', () => {
    expect(labels(gaplessTicks(points, 6, 'hour'))).toBe('Jan 5 | 18:00 | Jan 8 | 18:00')
  })

  it('names the year where days lie years apart', () => {
    const apart = [2019, 2023].map((year, slot) => ({ ...points[0]!, x: Date.UTC(year, 8, 5), slot }))
    expect(labels(gaplessTicks(apart, 6, 'day'))).toBe('Sep 5 | 2023')
  })

  it('zooms in on the middle of the points, and not of the weekend', () => {
    const view = { from: Date.UTC(2024, 0, 5, 14), to: Date.UTC(2024, 0, 8, 20) }
    expect(zoomedIn(view, data, limits)).toEqual({
      from: Date.UTC(2024, 0, 5, 17, 15),
      to: Date.UTC(2024, 0, 8, 16, 45),
    })
  })

  it('pans over a closed night', () => {
    const view = { from: Date.UTC(2024, 0, 8, 14), to: Date.UTC(2024, 0, 8, 20) }
    const beyond = { before: null, after: Date.UTC(2024, 0, 9, 14) }
    expect(panned(view, 1, { ...data, beyond }, limits)).toEqual({
      from: beyond.after,
      to: beyond.after + 6 * HOUR,
    })
  })
})

it('sets the days of a calendar under their weekdays, from Monday', () => {
  const { cell, months } = calendarLayout([Date.UTC(2024, 1, 10), Date.UTC(2024, 8, 3)], {
    width: 600,
    height: 300,
  })
  const columns = months.map(({ days }) => [days.length, days[0]!.x / cell, days.at(-1)!.x / cell])
  // February 2024 ran from Thursday to Thursday, and September from Sunday to Monday.
  expect(columns).toEqual([
    [29, 3, 3],
    [30, 6, 0],
  ])
})
