import { buffer } from 'node:stream/consumers'
import { strFromU8, unzipSync } from 'fflate'
import { expect, it } from 'vitest'
import { openDatabase } from '../../../testing/fixtures'
import { exportRelation } from '../export-relation'
import { columnLetters } from './cell-xml'

/** The sheet's cells by reference: a number, a boolean, or text as the XML spells it. */
async function cells(sql: string) {
  const database = await openDatabase()
  const bytes = await database.withConnection({}, async (connection) => {
    const relation = { sql, columns: await connection.columns(sql) }
    return buffer(exportRelation({ connection, relation, scratchFile: database.scratchFile('') }, 'xlsx'))
  })
  const xml = strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml']!)
  const found = xml.matchAll(/<c r="(\w+)"([^>]*)>(?:<v>([^<]*)<\/v>|<is><t[^>]*>([^<]*)<\/t><\/is>)<\/c>/g)
  return Object.fromEntries(
    [...found].map(([, at, attributes, number, text]) => [
      at,
      text ?? (attributes!.includes('t="b"') ? number === '1' : Number(number)),
    ]),
  )
}

it.each([
  ['-999999999999999', -999999999999999],
  ['9007199254740993', '9007199254740993'],
  ['1.5::DECIMAL(38,18)', 1.5],
  ['1234567890.1234567::DECIMAL(18,7)', '1234567890.1234567'],
  ['0.1::FLOAT', 0.1],
  ["'-inf'::DOUBLE", '-inf'],
  ['false', false],
  ['NULL', undefined],
  // Microsoft's own example: 1 January 2008 is serial number 39448.
  ["DATE '2008-01-01'", 39448],
  ["TIMESTAMPTZ '2008-01-01 20:00:00+02'", 39448.75],
  ["DATE '1900-02-28'", '1900-02-28'],
  ["'infinity'::DATE", 'infinity'],
  ["'=1+1'", '=1+1'],
  ["'<a&b>' || chr(13) || chr(10)", '&lt;a&amp;b&gt;&#13;&#10;'],
  ["chr(0) || chr(27) || '_x0041_'", '_x0000__x001B__x005F_x0041_'],
  ["{'a': [1]}", '{"a":[1]}'],
])('writes %s', async (value, expected) => {
  expect(await cells(`SELECT ${value} AS "=h"`)).toEqual({ A1: '=h', A2: expected })
})

it('makes a whole column text where Excel would round one of its values', async () => {
  expect(await cells('SELECT unnest([1, 1234567890123456]) AS n')).toEqual({
    A1: 'n',
    A2: '1',
    A3: '1234567890123456',
  })
})

it('keeps the order of many rows', async () => {
  const sheet = await cells('SELECT range AS n FROM range(130000) ORDER BY n DESC')
  expect(
    Array.from({ length: 130_000 }, (_, row) => row).find((row) => sheet[`A${row + 2}`] !== 129_999 - row),
  ).toBe(undefined)
})

it('writes every type of DuckDB, and headings alone for no rows', async () => {
  expect(await cells('FROM test_all_types()')).toMatchObject({ A1: 'bool', A2: false, A3: true, B3: 127 })
  expect(await cells('SELECT 1 AS a WHERE false')).toEqual({ A1: 'a' })
})

it.each([
  ['FROM range(1048576)', 'at most 1,048,575 rows'],
  ["SELECT repeat('😀', 16384) AS note", 'note has a value of 32,768 characters'],
])('refuses %s', async (sql, reason) => {
  await expect(cells(sql)).rejects.toThrow(reason)
})

it('names columns as Excel does', () => {
  expect([0, 25, 26, 701, 702, 16_383].map(columnLetters)).toEqual(['A', 'Z', 'AA', 'ZZ', 'AAA', 'XFD'])
})
