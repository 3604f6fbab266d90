import fc from 'fast-check'
import { expect, it } from 'vitest'
import { jsonRowsSql } from '../../duckdb/look-up'
import { openDatabase } from '../../testing/fixtures'
import type { Expected } from './clues'
import { convertUsual, convertWritten, duckdbType } from './column-types'
import { usualClues, withClues } from './find-clues'
import { usualForms } from './usual-forms'

const TYPES: Record<Expected, string[]> = {
  whole: ['int', 'long'],
  number: ['double', 'decimal(20,4)'],
  date: ['date'],
  time: ['timestamp'],
  unknown: [],
}
const CLOCK_CHANGES = [
  '2024-03-31 02:30:00',
  '2024-10-27 02:30',
  '27.10.2024 02:59:59',
  '2024-10-27 03:00:00',
]
/** Texts that a form's shortcut lets through, though its pattern would not. */
const NEAR_MISSES = [
  '1_0.5',
  '1.e5',
  '1.5 ',
  '12',
  '1e',
  '1.',
  'a.b',
  '2024-01-31 09:30+02',
  '2024-01-31 24:00:00',
]
/** DuckDB's cast takes each for a whole number. */
const LOOSE_WHOLES = ['1.5', '0x10', '0b11', '1_000', '15e-1', '-0', '007']
const PRINTED_DOUBLES = ['0.30000000000000004', '1,2345678901234567e-05']

function textsOf(expected: Expected) {
  return usualForms(expected, undefined).flatMap(({ pattern }) => {
    // The generator knows no inline flags, and its white space is wider than DuckDB's.
    const generator = fc.stringMatching(
      new RegExp(`^(?:${pattern.replace('(?i:', '(?:').replaceAll('\\s', ' ')})$`),
    )
    return fc.sample(generator, { seed: 14, numRuns: 60 })
  })
}

it.each([
  ...(Object.keys(TYPES) as Expected[]).map((expected) => [expected, undefined] as const),
  ['time', 'Europe/Berlin'] as const,
])('a usual form has the clues and the value that the long way finds (%s, %s)', async (expected, zone) => {
  const texts = [
    ...textsOf(expected),
    ...CLOCK_CHANGES,
    ...PRINTED_DOUBLES,
    ...NEAR_MISSES,
    ...LOOSE_WHOLES,
  ].map((text) => ({
    text,
  }))
  const rows = jsonRowsSql({ text: 'VARCHAR' }, texts)
  const database = await openDatabase()
  await database.withConnection({}, async (connection) => {
    // No usual form begins with a space, which changes no value.
    const cells = `SELECT text, ' ' || text AS written, false AS native, '${expected}' AS expected FROM (${rows})`
    const usual = usualClues('text', usualForms(expected, zone))
    const clues = await connection.tuples<[string, number, number]>(
      `SELECT text, ${usual} AS usual, clues FROM (${withClues(cells, new Set([expected]), zone)}) WHERE usual IS NOT NULL`,
    )
    expect(clues.length).toBeGreaterThan(texts.length * 0.8)
    expect(clues.filter(([, short, long]) => short !== long)).toEqual([])

    for (const type of TYPES[expected]) {
      for (const notation of [
        { decimal: 'point', dateOrder: 'day-first' },
        { decimal: 'comma', dateOrder: 'month-first' },
      ] as const) {
        const reading = { ...notation, zone }
        const short = convertUsual({ sql: 'text', type: 'string' }, type, reading, ~0)
        const long = convertWritten({ sql: `(' ' || text)`, type: 'string' }, type, reading)
        const values = await connection.tuples<[string, string, string]>(`
          SELECT text, (${short})::VARCHAR AS short, (${long})::${duckdbType(type)}::VARCHAR FROM (${rows}) WHERE short IS NOT NULL`)
        expect(values.length).toBeGreaterThan(20)
        expect(values.filter(([, first, second]) => first !== second)).toEqual([])
      }
    }
  })
})
