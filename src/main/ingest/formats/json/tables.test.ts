import { describe, expect, it } from 'vitest'
import { sourceFixture } from '../../../pipelines/sources/testing/source-fixture'
import { openLakehouse } from '../../../testing/lakehouse'

const SHOPS = [
  { shop: 'A', sales: 10.5 },
  { shop: 'B', sales: null },
]
const labelled = (name: string, ...labels: unknown[]) =>
  SHOPS.map((row, index) => ({ [name]: labels[index], ...row }))
const beside = (facts: object) => SHOPS.map((row) => ({ ...row, ...facts }))

const DOCUMENTS: Record<string, [text: string, rows: object[]]> = {
  pandas_columns: ['{"shop":{"0":"A","1":"B"},"sales":{"0":10.5,"1":null}}', labelled('index', 0, 1)],
  pandas_index: ['{"0":{"shop":"A","sales":10.5},"1":{"shop":"B","sales":null}}', labelled('index', 0, 1)],
  pandas_split: [
    '{"columns":["shop","sales"],"index":[7,8],"data":[["A",10.5],["B",null]]}',
    labelled('index', 7, 8),
  ],
  pandas_list: ['{"shop":["A","B"],"sales":[10.5,null]}', SHOPS],
  pandas_values: [
    '[["A",10.5],["B",null]]',
    SHOPS.map(({ shop, sales }) => ({ column_1: shop, column_2: sales })),
  ],
  named_columns: ['{"shop":{"x":"A","y":"B"},"sales":{"x":10.5,"y":null}}', labelled('key', 'x', 'y')],
  named_rows: ['{"x":{"shop":"A","sales":10.5},"y":{"shop":"B","sales":null}}', labelled('key', 'x', 'y')],
  headed: ['[["shop","sales"],\n["A",10.5],\n["B",null]]', SHOPS],
  array_lines: ['["shop","sales"]\n["A",10.5]\n["B",null]\n', SHOPS],
  described: [
    '{"fields":[{"name":"shop"},{"name":"sales"}],"rows":[["A",10.5],["B",null]],"n":2}',
    beside({ n: 2 }),
  ],
  dated: [
    '{"base":"EUR","rates":{"2024-01-16":{"shop":"A","sales":10.5},"2024-01-15":{"shop":"B"}}}',
    labelled('date', '2024-01-16', '2024-01-15').map((row) => ({ ...row, base: 'EUR' })),
  ],
  series: [
    '{"2024-01-15":1,"2024-01-16":2}',
    [
      { date: '2024-01-15', value: 1 },
      { date: '2024-01-16', value: 2 },
    ],
  ],
  grouped: ['{"chart":{"result":[{"shop":["A","B"],"more":{"quote":[{"sales":[10.5,null]}]}}]}}', SHOPS],
  with_status: ['{"shop":["A","B"],"sales":[10.5,null],"s":"ok"}', beside({ s: 'ok' })],
  deep_records: [`{"n":2,"data":{"items":${JSON.stringify(SHOPS)}}}`, beside({ n: 2 })],
  page: [`[{"n":2},${JSON.stringify(SHOPS)}]`, beside({ n: 2 })],
  one_record: [
    '{"id":1,"name":"x","tags":["a","b"],"sizes":[1,2]}',
    [{ id: 1, name: 'x', tags: '["a","b"]', sizes: '[1,2]' }],
  ],
  one_report: [
    '{"coord":{"lat":1,"lon":2},"main":{"temp":3,"wind":4}}',
    [{ coord: '{"lat":1,"lon":2}', main: '{"temp":3,"wind":4}' }],
  ],
  one_line: [
    '{"type":"LineString","coordinates":[[1,2],[3,4]]}',
    [{ type: 'LineString', coordinates: '[[1,2],[3,4]]' }],
  ],
}

const HOURLY = '{"lat":1.5,"hourly":{"time":["2024-01-15T00:00","2024-01-15T01:00"],"temp":[1.5,0.5]}}'

describe('tables in JSON', () => {
  it('gives a row for each row of the table, however it is laid out', async () => {
    const entries = Object.entries(DOCUMENTS)
    const lake = await openLakehouse(
      Object.fromEntries(entries.map(([name, [text]]) => [`${name}/${name}.json`, text])),
    )
    for (const [name, [, rows]] of entries) {
      expect.soft(await lake.query(`FROM "${name}"`), name).toEqual(rows)
    }
  })

  it('finds the columns of a document that is longer than the part examined first', async () => {
    const numbers = Array.from({ length: 60_000 }, (_, index) => index)
    const lake = await sourceFixture(
      { extra_columns: true },
      { 'a.json': JSON.stringify({ a: numbers, b: numbers.map((n) => -n) }) },
    )
    await lake.run()
    expect(await lake.query('SELECT count(*), max(a + b), min(a + b) FROM bronze')).toEqual([
      ['60000', '0', '0'],
    ])
  })

  it('asks which of two tables to read, unless the declared columns tell', async () => {
    const files = { 'a.json': '{"prices":{"t":[1,2],"usd":[5,6]},"volumes":{"t":[1,2],"lots":[7,8]}}' }
    expect(await (await sourceFixture({ extra_columns: true }, files)).failure()).toMatchObject({
      question: { setting: 'unnest', choices: [{ value: 'prices' }, { value: 'volumes' }] },
    })
    for (const settings of [
      { extra_columns: true, unnest: 'volumes' },
      { columns: { lots: { type: 'long' } } },
    ]) {
      const lake = await sourceFixture(settings, files)
      await lake.run()
      expect(await lake.rows('lots')).toEqual([['7'], ['8']])
    }
  })

  it.each([
    [
      { temps: { type: 'string', aliases: ['hourly.temp'] }, lat: { type: 'double' } },
      [['[1.5,0.5]', '1.5']],
    ],
    [{ lat: { type: 'double' } }, [['1.5']]],
    [
      { temp: { type: 'double' }, lat: { type: 'double' } },
      [
        ['1.5', '1.5'],
        ['0.5', '1.5'],
      ],
    ],
  ])('reads a document as its declared columns mean it (%#)', async (columns, rows) => {
    const lake = await sourceFixture({ columns }, { 'a.json': HOURLY })
    await lake.run()
    expect(await lake.rows()).toEqual(rows)
  })

  it('follows orient, and refuses one that does not fit', async () => {
    const files = { 'a.json': '{"a":{"x":1,"y":2},"b":{"x":3,"y":4}}' }
    for (const [orient, first] of [
      ['index', ['a', '1', '2']],
      ['columns', ['x', '1', '3']],
      ['records', ['{"x":1,"y":2}', '{"x":3,"y":4}']],
    ]) {
      const lake = await sourceFixture({ extra_columns: true, orient }, files)
      await lake.run()
      expect((await lake.rows())[0]).toEqual(first)
    }
    expect(
      (await (await sourceFixture({ extra_columns: true, orient: 'list' }, files)).failure())?.message,
    ).toContain('orient: list')
  })

  it('refuses a table that is cut short or lacks a comma', async () => {
    for (const text of ['{"a":[1,2],"b":[3,', '{"a":[1,2],"b":[3 4]}'])
      expect(
        await (await sourceFixture({ extra_columns: true }, { 'a.json': text })).failure(),
      ).toMatchObject({ file: 'Files/a.json' })
  })
})

describe('the numbers and keys of JSON', () => {
  it.each([1, 900])('hands on every digit, in lines and in documents (%i)', async (copies) => {
    const record = '{"n":71234000000000505.27,"id":89440000000000000011,"note":"1.00000000000000001, kept"}'
    const records = Array<string>(copies).fill(record)
    const columns = { n: { type: 'string' }, id: { type: 'string' }, note: { type: 'string' } }
    const lake = await sourceFixture(
      { columns },
      { 'a.jsonl': records.join('\n'), 'b.json': `{"data":[${records.join()}]}` },
    )
    await lake.run()
    expect(await lake.query('SELECT n, id, note, count(*) FROM bronze GROUP BY ALL')).toEqual([
      ['71234000000000505.27', '89440000000000000011', '1.00000000000000001, kept', String(2 * copies)],
    ])
  })

  it('keeps apart keys that differ in case, also in lines that a file gains', async () => {
    for (const settings of [
      { extra_columns: true },
      { columns: { b: { type: 'long' }, size: { type: 'long', aliases: ['B'] } } },
    ]) {
      const lake = await sourceFixture(settings, { 'a.jsonl': '{"B":300,"b":1}\n{"b":2}\n' })
      await lake.run()
      lake.append('a.jsonl', '{"B":700}\n')
      await lake.run()
      expect(await lake.rows()).toEqual([
        ['1', '300'],
        ['2', null],
        [null, '700'],
      ])
    }
  })

  it('fills a declared column from another spelling only if no record has both', async () => {
    const lake = await sourceFixture(
      { columns: { b: { type: 'long' } } },
      { 'both.jsonl': '{"b":1,"B":2}\n{"B":3}\n', 'either.jsonl': '{"b":4}\n{"B":5}\n' },
    )
    await lake.run()
    expect(await lake.rows()).toEqual([['1'], [null], ['4'], ['5']])
  })
})
