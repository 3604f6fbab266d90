import { expect, it } from 'vitest'
import { decimalPadding } from './decimal-padding'

it('lines up the decimal points of a column', () => {
  expect(decimalPadding(['236.4', '955.91', '-1,200'])).toEqual([1, 0, 3])
})

it('leaves alone what is not a short number', () => {
  expect(decimalPadding(['1.5', '0.00001234', 'NaN', '1.2E-9', null, undefined])).toEqual([0, 0, 0, 0, 0, 0])
})
