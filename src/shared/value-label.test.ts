import { expect, it } from 'vitest'
import { valueLabel } from './value-label'

it('tells apart values that would look the same', () => {
  expect(['Tea', 'Tea ', ' ', '', null].map(valueLabel)).toEqual([
    'Tea',
    '“Tea ”',
    '“ ”',
    '(empty)',
    '(null)',
  ])
})
