import path from 'node:path'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { openDatabase, writeFiles } from '../../testing/fixtures'
import { Clue } from './clues'
import { convertWritten, duckdbType, expectedOf, PLAIN_NOTATION, PLAIN_NUMBERS } from './column-types'
import { withClues } from './find-clues'
import { plainPatterns } from './plain-patterns'

const TYPES = [
  'int',
  'long',
  'double',
  'decimal(12,2)',
  'decimal(4,4)',
  'decimal(5,0)',
  'decimal(38,18)',
  'date',
  'timestamp',
]
const HARMLESS = PLAIN_NUMBERS | Clue.date | Clue.timestamp | Clue.zoned | Clue.unzoned

it('DuckDB reads a plain value as the long way does, and a survey finds nothing to tell of it', async () => {
  const database = await openDatabase()
  await database.withConnection({}, async (connection) => {
    for (const type of TYPES) {
      const texts = plainPatterns(type, undefined).flatMap((pattern) =>
        fc.sample(fc.stringMatching(new RegExp(`^(?:${pattern})$`), { size: 'max' }), {
          seed: 17,
          numRuns: 300,
        }),
      )
      writeFiles(database.root, { 'a.csv': texts.map((text) => `${text},${text}\n`).join('') })
      const expected = expectedOf(type)!
      const cells = `
        SELECT *, ' ' || text AS written, false AS native, '${expected}' AS expected
        FROM read_csv(${literal(path.join(database.root, 'a.csv'))}, header = false, auto_detect = false,
          columns = {text: 'VARCHAR', typed: '${duckdbType(type)}'})`
      const long = convertWritten({ sql: 'written', type: 'string' }, type, PLAIN_NOTATION)
      const rows = await connection.tuples<[string, boolean, number]>(`
        SELECT text, typed::VARCHAR = (${long})::${duckdbType(type)}::VARCHAR, clues & ${~HARMLESS}
        FROM (${withClues(cells, new Set([expected]), undefined)})`)
      expect(rows.length, type).toBeGreaterThanOrEqual(300)
      expect(
        rows.filter(([, isSame, clues]) => !isSame || clues !== 0),
        type,
      ).toEqual([])
    }
  })
})
