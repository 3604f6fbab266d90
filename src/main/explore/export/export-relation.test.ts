import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { buffer } from 'node:stream/consumers'
import { expect, it } from 'vitest'
import { fileLiteral } from '../../duckdb/quote'
import { openDatabase } from '../../testing/fixtures'
import { exportRelation, type ExportFormat } from './export-relation'

async function exported(sql: string, format: ExportFormat) {
  const database = await openDatabase()
  return database.withConnection({}, async (connection) => {
    const relation = { sql, columns: await connection.columns(sql) }
    return buffer(exportRelation({ connection, relation, scratchFile: database.scratchFile('') }, format))
  })
}

const text = async (sql: string, format: ExportFormat) => (await exported(sql, format)).toString()

it.each([
  ['9007199254740993', '9007199254740993'],
  ['170141183460469231731687303715884105727::HUGEINT', '170141183460469231731687303715884105727'],
  ['12345678901234567890.123456789::DECIMAL(38,9)', '12345678901234567890.123456789'],
  ['(-0.5)::DECIMAL(2,2)', '-0.50'],
  ['0.1::FLOAT', '0.1'],
  ["['nan'::DOUBLE, 'inf'::DOUBLE, '-inf'::DOUBLE, NULL]", '["NaN","Infinity","-Infinity",null]'],
  ["TIMESTAMP '2024-03-01 09:30:00'", '"2024-03-01T09:30:00Z"'],
  ["TIMESTAMPTZ '2024-03-01 09:30:00.25+02'", '"2024-03-01T07:30:00.25Z"'],
  ["TIMESTAMP_NS '2024-03-01 09:30:00.123456789'", '"2024-03-01T09:30:00.123456789Z"'],
  ["DATE '2024-03-01'", '"2024-03-01"'],
  [`'a,"b"' || chr(10) || 'é'`, '"a,\\"b\\"\\né"'],
  ["'abc'::BLOB", '"YWJj"'],
  [`'{"a": [1]}'::JSON`, '{"a":[1]}'],
  ['NULL', 'null'],
  ['[[1, 2], [], NULL]', '[[1,2],[],null]'],
  [`{'a"b': 1.10, 'c': [{'d': true}]}`, '{"a\\"b":1.10,"c":[{"d":true}]}'],
  ["MAP {1: ['x'], 2: NULL}", '{"1":["x"],"2":null}'],
])('writes %s as exact JSON', async (value, json) => {
  expect(await text(`SELECT ${value} AS item`, 'json')).toBe(`[\n{"item":${json}}\n]\n`)
})

it('writes valid JSON for every type of DuckDB', async () => {
  expect(JSON.parse(await text('FROM test_all_types()', 'json'))).toHaveLength(3)
})

it('keeps the order of many rows', async () => {
  const sql = 'SELECT range AS n FROM range(300000) ORDER BY n DESC -- a comment'
  const expected = Array.from({ length: 300_000 }, (_, index) => 299_999 - index).join()
  const rows: { n: number }[] = JSON.parse(await text(sql, 'json'))
  expect(rows.map(({ n }) => n).join() === expected).toBe(true)
  const lines = (await text(sql, 'table')).trimEnd().split('\n')
  expect(lines.slice(2).map(Number).join() === expected).toBe(true)
})

it('writes no rows as an empty array, or as headings alone', async () => {
  const sql = 'SELECT 1 AS a WHERE false'
  expect([await text(sql, 'json'), await text(sql, 'csv'), await text(sql, 'table')]).toEqual([
    '[]\n',
    'a\n',
    'a\n-\n',
  ])
})

it('tells null from empty text in CSV', async () => {
  expect(await text(`SELECT NULL AS a, '' AS b, 'x,"y"' AS c`, 'csv')).toBe('a,b,c\n,"","x,""y"""\n')
})

it('aligns a table, with wide characters counted twice and control characters defused', async () => {
  const sql = `FROM (VALUES ('東京', 5), ('a' || chr(10) || chr(27) || '"', NULL)) AS t(city, n)`
  expect((await text(sql, 'table')).split('\n')).toEqual([
    'city      n',
    '-----  ----',
    '東京      5',
    'a\\n\uFFFD"  NULL',
    '',
  ])
})

it('keeps a sum exact in Parquet', async () => {
  const database = await openDatabase()
  const file = path.join(database.root, 'out.parquet')
  writeFileSync(file, await exported('SELECT sum(9007199254740993) AS total', 'parquet'))
  const total = await database.withConnection({}, (connection) =>
    connection.value(`SELECT total::VARCHAR FROM read_parquet(${fileLiteral(file)})`),
  )
  expect(total).toBe('9007199254740993')
})

it('keeps formulas as text in CSV for a spreadsheet, and exact in plain CSV', async () => {
  const sql = `SELECT unnest(['=1+1', ' @x', '-2', 'a=b']) AS "+h", -2 AS n`
  expect(await text(sql, 'spreadsheet-csv')).toBe("'+h,n\n'=1+1,-2\n' @x,-2\n'-2,-2\na=b,-2\n")
  expect(await text(sql, 'csv')).toBe('+h,n\n=1+1,-2\n @x,-2\n-2,-2\na=b,-2\n')
})

it('marks CSV for a spreadsheet as UTF-8 where it is not ASCII', async () => {
  expect(await text(`SELECT 'é' AS a`, 'spreadsheet-csv')).toBe('\uFEFFa\né\n')
})
