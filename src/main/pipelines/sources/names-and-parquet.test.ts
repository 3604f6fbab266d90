import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { workbook } from '../../testing/workbook'
import { sourceFixture, ticks } from './testing/source-fixture'

const csv = 'symbol,price\nA,1\n'

async function parquet({ database }: Awaited<ReturnType<typeof sourceFixture>>, select: string) {
  const file = database.scratchFile('.parquet')
  await database.withConnection({}, (connection) => connection.run(`COPY (${select}) TO ${literal(file)}`))
  return readFileSync(file)
}

describe('names of raw files', () => {
  it('loads each format once under any name, and leaves out what is not data', async () => {
    const lake = await sourceFixture(ticks)
    const contents = {
      csv,
      'csv.gz': gzipSync(csv),
      json: '{\n"symbol": "A", "price": 1\n}\n{\n"symbol": "A", "price": 1\n}',
      parquet: await parquet(lake, "SELECT 'A' AS symbol, 1 AS price"),
      XLSX: workbook({
        Data: [
          ['symbol', 'price'],
          ['A', 1],
        ],
      }),
    }
    const stems = ['a1', 'a[1]', 'a*', 'a?', '{a,b} (2)', `it's "x"`, '東京 [旧]/данные 100%']
    const files = stems.flatMap((stem) =>
      Object.entries(contents).map(([type, content]) => [`${stem}.${type}`, content] as const),
    )
    const litter = [
      '.hidden.csv',
      '~$a1.xlsx',
      '.~lock.a1.csv#',
      '_SUCCESS',
      'a1.csv.crc',
      '__MACOSX/._a1.csv',
    ]
    lake.write({
      ...Object.fromEntries([...files, ...litter.map((name) => [name, 'x'] as const)]),
      'empty.xlsx': '',
      'empty.csv.gz': gzipSync(''),
    })
    expect((await lake.run()).warnings.sort()).toEqual([
      'Files/empty.csv.gz has no rows.',
      'Files/empty.xlsx has no rows.',
    ])
    const counts = await lake.query('SELECT _source_path, count(*) FROM bronze GROUP BY 1')
    expect(Object.fromEntries(counts)).toEqual(
      Object.fromEntries(files.map(([name]) => [`Files/${name}`, name.endsWith('json') ? '2' : '1'])),
    )
  })
})

describe('Parquet', () => {
  const cases = [
    ['255::UTINYINT', '255'],
    ['18446744073709551615::UBIGINT', '18446744073709551615'],
    ['1.5::FLOAT', '1.5'],
    ['12345678901234567890.12::DECIMAL(38,2)', '12345678901234567890.12'],
    ["TIMESTAMPTZ '2024-01-02 03:00:00+02'", '2024-01-02 01:00:00'],
    ["TIMESTAMP_NS '2024-01-02 03:04:05.123456'", '2024-01-02 03:04:05.123456'],
    ["TIME '03:04:05'", '03:04:05'],
    ['INTERVAL 3 DAY', '3 days'],
    ["'00000000-0000-0000-0000-000000000001'::UUID", '00000000-0000-0000-0000-000000000001'],
    ["'\\xFF'::BLOB", '\\xFF'],
    ["'b'::ENUM('a', 'b')", 'b'],
    ['[1, NULL]', '[1,null]'],
    ["{a: 'x', b: [true]}", '{"a":"x","b":[true]}'],
    ["MAP {'k': 1}", '{"k":1}'],
  ]

  it('loads a column of each type, also from inside a gzip', async () => {
    const lake = await sourceFixture({ extra_columns: true })
    const content = await parquet(
      lake,
      `SELECT ${cases.map(([value], index) => `${value} AS c${index}`).join()}`,
    )
    lake.write({ 'a.parquet': content, 'b.parquet.gz': gzipSync(content) })
    await lake.run()
    const expected = cases.map(([, text]) => text)
    expect(await lake.rows()).toEqual([expected, expected])
  })
})
