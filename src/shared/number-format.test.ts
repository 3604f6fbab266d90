import { expect, it } from 'vitest'
import type { ColumnKind } from './columns'
import { alignedFormatter, formatCell, formatNumber, numberFormatSchema, withoutNoise } from './number-format'

it.each([
  ['2771.3099999999995', '2,771.31'],
  ['0.30000000000000004', '0.3'],
  ['33.333333333333336', '33.33'],
  ['0.6666666666666666', '0.6667'],
  ['1.08345', '1.08345'],
  ['0.00141234', '0.00141234'],
  ['1.5e-07', '0.00000015'],
  ['-3.2e-15', '-3.2E-15'],
  ['1e+25', '1E25'],
  ['-25741.0', '-25,741'],
  ['1200.50', '1,200.50'],
  ['9007199254740993', '9,007,199,254,740,993'],
  ['12345678901234567890.17', '12,345,678,901,234,567,890.17'],
  ['1234567890123.4502', '1,234,567,890,123.45'],
  ['nan', 'nan'],
  ['-inf', '-inf'],
])('shows %s as %s by default', (value, shown) => {
  expect(formatNumber(value)).toBe(shown)
})

it.each([
  ['currency', '-2771.3099999999995', '-$2,771.31'],
  [{ style: 'currency', currency: 'EUR', decimals: 0 }, '1234.5', '€1,235'],
  ['currency', '0.00141234', '$0.001412'],
  ['currency', '0', '$0.00'],
  ['percent', '0.1234', '12.3%'],
  ['percent', '0.00002', '0.002%'],
  ['compact', '1234567', '1.23M'],
  [{ decimals: 1 }, '0.004', '0.004'],
  [{ decimals: 2 }, '7', '7.00'],
  ['exact', '2771.3099999999995', '2771.3099999999995'],
])('in the format %j shows %s as %s', (format, value, shown) => {
  expect(formatNumber(value, numberFormatSchema.parse(format))).toBe(shown)
})

it.each<[string, ColumnKind, string, string]>([
  ['year', 'integer', '2024', '2024'],
  ['customer', 'integer', '104233', '104233'],
  ['SalesID', 'integer', '104233', '104233'],
  ['order_id', 'float', '104233.0', '104233.0'],
  ['latitude', 'float', '42.360082534123', '42.360082534123'],
  ['total_rides', 'integer', '104233', '104,233'],
  ['price', 'float', '25741.0', '25,741.0'],
  ['price', 'decimal', '25741.123456789012', '25,741.123456789012'],
  ['amount', 'text', '25741.5', '25741.5'],
])('shows a cell of %s (%s), %s, as %s', (name, kind, text, shown) => {
  expect(formatCell(text, { name, kind, type: kind })).toBe(shown)
})

it('takes the noise of a sum away, and no true digit', () => {
  const noisy = ['10772.999999999998', '176449.34999999992', '-0.30000000000000004']
  expect(noisy.map(withoutNoise)).toEqual(['10773', '176449.35', '-0.3'])
  const exact = ['33.333333333333336', '9007199254740993', '1200.50', '1000000000000000000.01', 'nan', '']
  expect(exact.map(withoutNoise)).toEqual(exact)
})

it.each([
  ['12.5 | 7', '12.5 | 7.0'],
  ['0.125 | 7', '0.125 | 7.000'],
  ['0.00152787 | 110.220001220703 | 25735.97', '0.00152787 | 110.22 | 25,735.97'],
])('lines up the column %s as %s', (column, shown) => {
  const cells = column.split(' | ')
  expect(cells.map(alignedFormatter(cells, false)).join(' | ')).toBe(shown)
})
