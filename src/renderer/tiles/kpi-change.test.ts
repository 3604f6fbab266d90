import { expect, it } from 'vitest'
import { changeBetween } from './kpi-change'

it.each([
  ['110', '100', {}, '+10%'],
  ['75', '100', {}, '−25%'],
  ['5', '5.0', {}, 'No change'],
  ['3', '0', {}, '+3'],
  ['-1', '-4', { number_format: { style: 'currency' } }, '+$3.00'],
  ['20.1', '20.3', { change: 'difference', unit: '°C' }, '−0.2 °C'],
  ['0.15', '0.1', { number_format: { style: 'percent' } }, '+5 points'],
] as const)('writes %s after %s, with %j, as %s', (current, previous, settings, text) => {
  expect(changeBetween(current, previous, { aggregate: 'sum', ...settings }).text).toBe(text)
})
