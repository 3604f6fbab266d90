import { expect, it } from 'vitest'
import { listing } from './listing'

it('aligns by the width on a terminal, where a character may take two cells or none', () => {
  const names = ['売上', 'cafe\u0301', '📈', 'plain']
  expect(listing(names, { Table: (name) => name, Rows: () => 1 }).split('\n')).toEqual([
    'Table  Rows',
    '売上      1',
    'cafe\u0301      1',
    '📈        1',
    'plain     1',
  ])
})
