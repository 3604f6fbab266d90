import { expect, it } from 'vitest'
import { indentJson } from './indent-json'
import { toTsv } from './tsv'

it('copies formulas as text and numbers as numbers, each in its own cell', () => {
  expect(
    toTsv([
      ['=1+1', '-1.5e-07', '-1+A1', ' @x', null],
      ['a\t=b', 'two\nlines', '"=q"', 'say "hi"', '+1'],
    ]),
  ).toBe(`'=1+1\t-1.5e-07\t'-1+A1\t' @x\t\n"a\t=b"\t"two\nlines"\t"""=q"""\tsay "hi"\t'+1`)
})

it('indents JSON without touching its strings or rounding its numbers', () => {
  const value = { 'a:{': ['x,"]', {}], b: [] }
  expect(indentJson(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2))
  expect(indentJson('[9007199254740993]')).toBe('[\n  9007199254740993\n]')
})
