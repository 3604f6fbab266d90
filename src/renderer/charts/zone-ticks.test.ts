import { expect, test } from 'vitest'
import { zoneTicks } from './zone-ticks'

const zone = (from: number, to: number) => ({ from, to, label: 'Zone', color: '#000000' })
const zones = [zone(0, 50), zone(50, 100), zone(100, 300)]

test.each([
  [20, 50, [0, 50]],
  [60, 101, [0, 50, 100, 300]],
  [0, 0, [0, 50]],
])('values from %d to %d are shown in whole zones', (from, to, ticks) => {
  expect(zoneTicks(zones, { from, to })?.values).toEqual(ticks)
})

test('zones never cut off a value that lies outside them', () => {
  expect(zoneTicks(zones, { from: 10, to: 301 })).toBeNull()
  expect(zoneTicks(zones, { from: -1, to: 40 })).toBeNull()
  expect(zoneTicks(undefined, { from: 1, to: 2 })).toBeNull()
})
