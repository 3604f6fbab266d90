import { expect, test } from 'vitest'
import { formatBytes, formatDuration, formatRelativeTime, formatShortCount } from './format'

test('sizes carry into the next unit when they round up', () => {
  expect([0, 999, 1000, 12_345, 999_999, 1.5e9].map(formatBytes)).toEqual([
    '0 B',
    '999 B',
    '1 kB',
    '12.3 kB',
    '1 MB',
    '1.5 GB',
  ])
})

test('durations never show 60 of a smaller unit', () => {
  expect([12, 999.7, 59_960, 119_700, 7_199_000].map(formatDuration)).toEqual([
    '12 ms',
    '1.0 s',
    '1 min 0 s',
    '2 min 0 s',
    '2 h 0 min',
  ])
})

test('counts are exact below a million', () => {
  expect([999_999, 1_234_567].map(formatShortCount)).toEqual(['999,999', '1.23M'])
})

test('a time slightly ahead of the clock is just now', () => {
  const now = Date.parse('2024-03-03T12:00:00Z')
  const times = [
    '2024-03-03T12:00:20Z',
    '2024-03-03T11:01:00Z',
    '2024-03-03T11:00:00Z',
    '2024-03-01T00:00:00Z',
  ]
  expect(times.map((iso) => formatRelativeTime(iso, now))).toEqual([
    'just now',
    '59 min ago',
    '1 hour ago',
    '2 days ago',
  ])
})
