import { expect, it } from 'vitest'
import { pairedLabels, periodAt, spanLabel } from './periods'

const span = (start: string, end: string) => ({ start: Date.parse(`${start}Z`), end: Date.parse(`${end}Z`) })

it.each([
  ['minute', '2024-02-29T13:47', 'Feb 29, 2024 13:47'],
  ['hour', '2024-02-29T23:47', 'Feb 29, 2024 23:00 – 00:00'],
  ['day', '1969-12-31T13:47', 'Dec 31, 1969'],
  ['week', '2025-01-01T00:00', 'Dec 30, 2024 – Jan 5, 2025'],
  ['month', '2024-01-31T13:47', 'Jan 2024'],
  ['quarter', '2024-05-31T13:47', 'Q2 2024'],
  ['year', '2024-12-31T23:59', '2024'],
] as const)('names the %s that holds %s', (grain, time, label) => {
  expect(spanLabel(periodAt(Date.parse(`${time}Z`), grain))).toBe(label)
})

it('leaves out of two labels only what they share', () => {
  const march = span('2024-03-01T00:00', '2024-04-01T00:00')
  expect(pairedLabels(march, span('2024-02-01T00:00', '2024-03-01T00:00'))).toEqual(['Mar 2024', 'Feb'])
  expect(
    pairedLabels(span('2024-01-01T00:00', '2024-01-04T00:00'), span('2023-12-01T00:00', '2023-12-04T00:00')),
  ).toEqual(['Jan 1 – 3, 2024', 'Dec 1 – 3, 2023'])
  expect(
    pairedLabels(span('2024-03-01T10:00', '2024-03-01T10:20'), span('2024-03-01T09:00', '2024-03-01T09:20')),
  ).toEqual(['10:00 – 10:20', '09:00 – 09:20'])
})
