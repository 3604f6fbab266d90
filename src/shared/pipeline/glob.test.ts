import { expect, test } from 'vitest'
import { globFolder } from './glob'

test.each([
  ['Files/raw/stocks/**/*.{csv,json}', 'Files/raw/stocks'],
  ['Files/20??/high.csv', 'Files'],
  ['Files/prices.csv', 'Files'],
  ['Files/ticks \\[old\\]/**', 'Files/ticks [old]'],
  ['*.csv', '.'],
])('%s starts looking in %s', (glob, folder) => {
  expect(globFolder(glob)).toBe(folder)
})
