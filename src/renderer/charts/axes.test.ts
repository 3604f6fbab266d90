import { describe, expect, it } from 'vitest'
import { formatValue, numberTicks } from './number-axis'
import { timeTicks, type Ticks } from './time-axis'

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

it('groups the digits of a value without rounding it', () => {
  const values = ['9007199254740993', '-25741.0', '0.00141234']
  expect(values.map(formatValue)).toEqual(['9,007,199,254,740,993', '-25,741', '0.00141234'])
})
