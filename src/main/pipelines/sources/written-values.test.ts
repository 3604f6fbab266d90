import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { searchFiles } from '../../ingest/files/list-files'
import { typedCopy } from '../../ingest/load/typed-copy'
import { workbook } from '../../testing/workbook'
import { sourceFixture } from './testing/source-fixture'

const column = (type: string, settings = {}) => ({ columns: { v: { type } }, ...settings })
const csv = (...values: string[]) => `id,v\n${values.map((value) => `1,"${value}"\n`).join('')}`

/** Loads each form from a file of its own, and expects what its clean twin gives. */
async function expectTwins(source: object, twins: Record<string, string>) {
  const load = async (values: string[]) => {
    const files = values.map((value, index) => [`${1000 + index}.csv`, csv(value)])
    const lake = await sourceFixture(source, Object.fromEntries(files))
    await lake.run()
    return Object.fromEntries((await lake.rows('v')).map(([v], index) => [Object.keys(twins)[index], v]))
  }
  expect(await load(Object.keys(twins))).toEqual(await load(Object.values(twins)))
}

describe('numbers as people write them', () => {
  it('reads each form as its clean twin', () =>
    expectTwins(column('double'), {
      '1,5': '1.5',
      '0,123': '0.123',
      ',5': '0.5',
      '1.234,5': '1234.5',
      '1,234.5': '1234.5',
      '1.234.567': '1234567',
      '1,234,567': '1234567',
      '1 234,5': '1234.5',
      '1\u00a0234.5': '1234.5',
      '1\u202f234': '1234',
      "1'234.50": '1234.5',
      '12,34,567.5': '1234567.5',
      '$1,234.50': '1234.5',
      '-$5': '-5',
      '$-5': '-5',
      '1.234,50 €': '1234.5',
      'R$ 7,25': '7.25',
      'Rs. 500': '500',
      '12.5 EUR': '12.5',
      '1,5E-3': '0.0015',
      '−2.5e−1': '-0.25',
      ' +3 ': '3',
      '(1,234.50)': '-1234.5',
      '$ (4.50)': '-4.5',
      '12,50-': '-12.5',
      '+0.50%': '0.005',
      '-3,94 %': '-0.0394',
      '66.71K': '66710',
      '$1.2B': '1200000000',
      '5 M€': '5000000',
      '5 kr': '5',
      '***': '',
      ':': '',
      '.': '',
      NA: '',
      'n/a': '',
      '#N/A': '',
      NULL: '',
    }))

  it('keeps every digit of whole numbers and decimals', async () => {
    await expectTwins(column('long'), { '9,007,199,254,740,993': '9007199254740993', '2,0': '2', NaN: '' })
    await expectTwins(column('decimal(20,2)'), { '123.456.789.012.345.678,91': '123456789012345678.91' })
  })

  it('rejects what only looks like a number', async () => {
    const bad = ['1,23,4', '1.2.3', '12 34', '5%%', '--5', '(5', '1_000']
    const lake = await sourceFixture(column('double'), { 'a.csv': csv(...bad, ...bad.map(() => '1')) })
    expect(await lake.run()).toMatchObject({ rowsRejected: bad.length })
  })

  it('asks about 1,234, follows the answer, and takes 1.234 as it stands', async () => {
    const files = { 'a.csv': csv('7', '1,234') }
    expect(await (await sourceFixture(column('double'), files)).failure()).toMatchObject({
      file: 'Files/a.csv',
      line: 3,
      message: expect.stringContaining('column v, "1,234"'),
      question: { source: 'bronze', setting: 'decimal', choices: [{ value: 'point' }, { value: 'comma' }] },
    })
    await expectTwins(column('double', { decimal: 'point' }), { '1,234': '1234' })
    const comma = await sourceFixture(column('double', { decimal: 'comma' }), {
      'a.csv': csv('1,234', '1.234'),
    })
    await comma.run()
    expect(await comma.rows()).toEqual([['1.234'], ['1234.0']])
    const plain = await sourceFixture(column('double'), { 'a.csv': csv('1.234') })
    await plain.run()
    expect(await plain.rows()).toEqual([['1.234']])
  })

  it('asks about 2.500 among whole numbers rather than read 1.000 as 1', async () => {
    const lake = await sourceFixture(column('long'), { 'a.csv': csv('1.000', '2.500') })
    expect((await lake.failure())?.question?.setting).toBe('decimal')
  })

  it('decides from the last line of a large file, for its other columns too', async () => {
    const columns = { a: { type: 'double' }, b: { type: 'long' } }
    const lake = await sourceFixture({ columns }, { 'a.csv': `a;b\n${'1.234;2.000\n'.repeat(9000)}0,5;1\n` })
    await lake.run()
    expect(await lake.query('SELECT sum(a), sum(b) FROM bronze')).toEqual([['11106000.5', '18000001']])
  })

  it.each([1, 9000])('heeds a decimal comma in a column that is not loaded (%i rows)', async (count) => {
    const lake = await sourceFixture(column('double'), {
      'a.csv': `v;other\n${'1.234;7\n'.repeat(count)}1;0,5\n`,
    })
    await lake.run()
    expect(await lake.query('SELECT max(v) FROM bronze')).toEqual([['1234.0']])
  })

  it("never takes a workbook's stored 1.234 for a thousand", async () => {
    const files = {
      'a.xlsx': workbook({
        Data: [
          ['id', 'v'],
          [1, 1.234],
          [2, '0,5'],
        ],
      }),
    }
    for (const source of [
      column('double'),
      column('double', { decimal: 'comma' }),
      { extra_columns: true },
    ]) {
      const lake = await sourceFixture(source, files)
      await lake.run()
      expect(await lake.rows('v')).toEqual([['1.234'], ['0.5']])
    }
  })

  it("leaves JSON's own numbers and a column's default alone", async () => {
    const columns = { v: { type: 'double' }, w: { type: 'double', default: 2.125 } }
    const lake = await sourceFixture(
      { columns },
      { 'a.json': '{"v":1.234}\n{"v":"1,5"}\n', 'b.csv': csv('1,5') },
    )
    await lake.run()
    expect((await lake.rows()).join(' ')).toBe('1.234,2.125 1.5,2.125 1.5,2.125')
  })
})

describe('times as people write them', () => {
  it('reads each form as its clean twin', () =>
    expectTwins(column('timestamp'), {
      '31/01/2024': '2024-01-31',
      '1/31/2024 9:05': '2024-01-31 09:05:00',
      '31.1.2024 09:05:07': '2024-01-31 09:05:07',
      '31. 1. 2024, 09:05:07,25': '2024-01-31 09:05:07.25',
      '31-01-2024': '2024-01-31',
      '02/02/2024': '2024-02-02',
      '1/31/24 12:05 AM': '2024-01-31 00:05:00',
      '31.01.99': '1999-01-31',
      '2024/1/2 12:30:00 p.m.': '2024-01-02 12:30:00',
      '2024.01.02': '2024-01-02',
      '2024-01-02 01:00 PM': '2024-01-02 13:00:00',
      '2024-1-2 1:00:00 PM': '2024-01-02 13:00:00',
      '2024-1-2 9:30:00+02': '2024-01-02 07:30:00',
      '2-Jan-24': '2024-01-02',
      'January 2nd, 2024 at 3pm': '2024-01-02 15:00:00',
      'Sept. 3, 2024': '2024-09-03',
      'Tue, 02 Jan 2024 10:00:00 GMT': '2024-01-02 10:00:00',
      'Tuesday, 2 January 2024 10:00 -0330': '2024-01-02 13:30:00',
      'Tue Jan  2 10:00:00 2024': '2024-01-02 10:00:00',
      '02/Jan/2024:10:00:00 +0100': '2024-01-02 09:00:00',
      '20240131': '2024-01-31',
      '202401310930': '2024-01-31 09:30:00',
      '20240131T093005Z': '2024-01-31 09:30:05',
      'N/A': '',
    }))

  it('rejects what is no time, and a zone that is only named', async () => {
    const bad = [
      '31/02/2024',
      '13/13/2024',
      '2024-01-02 13:00 PM',
      '2 Jan 2024 10:00 EST',
      'Jan 2024',
      '20241301',
    ]
    const lake = await sourceFixture(column('timestamp'), {
      'a.csv': csv(...bad, ...bad.map(() => '2024-01-01')),
    })
    expect(await lake.run()).toMatchObject({ rowsRejected: bad.length })
  })

  it('decides the order file by file, and asks where both fit', async () => {
    const lake = await sourceFixture(column('date'), {
      'a.csv': csv('01/02/2024', '13/02/2024'),
      'b.csv': csv('01/02/2024', '02/13/2024'),
    })
    await lake.run()
    expect((await lake.rows()).join(' ')).toBe('2024-02-01 2024-02-13 2024-01-02 2024-02-13')
    lake.write({ 'c.csv': csv('01/02/2024') })
    expect((await lake.failure())?.question?.choices).toEqual([
      { value: 'day-first', label: '01/02/2024 is 1 February 2024 (the day first)' },
      { value: 'month-first', label: '01/02/2024 is 2 January 2024 (the month first)' },
    ])
    await expectTwins(column('date', { date_order: 'month-first' }), { '01/02/2024': '2024-01-02' })
  })

  it('asks about 24-01-31, whose year could be at either end', async () => {
    const lake = await sourceFixture(column('date'), { 'a.csv': csv('24-01-31') })
    expect((await lake.failure())?.question?.setting).toBe('date_order')
  })
})

it.each([
  [column('double'), ['1.5', '2,5'], 'two ways'],
  [column('date'), ['13/01/2024', '01/13/2024'], 'two ways'],
  [column('double', { decimal: 'comma' }), ['1.5'], 'decimal: comma'],
  [column('date', { date_order: 'day-first' }), ['01/13/2024'], 'date_order: day-first'],
])('fails a file that contradicts itself or its setting (%#)', async (source, values, cause) => {
  const lake = await sourceFixture(source, { 'a.csv': csv(...values) })
  expect(await lake.failure()).toMatchObject({ file: 'Files/a.csv', message: expect.stringContaining(cause) })
})

it('infers types from written values, and keeps codes and symbols as text', async () => {
  const lake = await sourceFixture(
    { extra_columns: true },
    {
      'a.csv':
        'symbol;code;price;count;day;at;ok;phone;version\n' +
        'NA;007;1,5 €;1.234;01.02.2024;Jan 2, 2024 3:00 PM;true;+49 170 123 456;1.2.10\n' +
        'NA;12;NA;5;13.02.2024;NULL;N/A;+49 170 123 457;1.2.11\n',
    },
  )
  await lake.run()
  expect((await lake.columns()).join(', ')).toBe(
    'symbol VARCHAR, code VARCHAR, price DOUBLE, count BIGINT, day DATE, at TIMESTAMP, ok BOOLEAN, phone VARCHAR, version VARCHAR',
  )
  expect(await lake.rows('symbol, code, price, count, day, "at", ok')).toEqual([
    ['NA', '007', '1.5', '1234', '2024-02-01', '2024-01-02 15:00:00', 'true'],
    ['NA', '12', null, '5', '2024-02-13', null, null],
  ])
})

it('leaves a doubtful column as text when browsing', async () => {
  const { root, database } = await sourceFixture(column('double'), {
    'a.csv': 'day;count;price\n01/02/2024;1,234;$5\n',
  })
  const { sql } = await typedCopy(database, (await searchFiles(root, ['Files/**'])).files)
  const rows = await database.withConnection({}, (connection) =>
    connection.tuples(`SELECT day, count, typeof(price) FROM (${sql})`),
  )
  expect(rows).toEqual([['01/02/2024', '1,234', 'BIGINT']])
})

describe.each([column('double'), { extra_columns: true }])('a grown file (%#)', (source) => {
  it('is reloaded when new lines overturn its reading, and only then', async () => {
    const lake = await sourceFixture(source, { 'a.csv': csv('1.234') })
    const grow = async (value: string) => {
      lake.append('a.csv', `1,"${value}"\n`)
      return (await lake.run()).rowsOut
    }
    await lake.run()
    expect([await grow('NA'), await grow('0,5'), await grow('2.000')]).toEqual([1, 3, 1])
    expect((await lake.rows('v')).flat()).toEqual(['1234.0', null, '0.5', '2000.0'])
    lake.append('a.csv', '1,2.5\n')
    expect((await lake.failure())?.message).toContain('"0,5" has a decimal comma')
  })
})

it('reads a file that grew line by line as it reads the whole', async () => {
  const cell = fc.constantFrom('7', '1.234', '1,234', '0,5', '0.5', 'NA', '2.000')
  const line = fc.tuple(cell, cell).map((cells) => `${cells.join(';')}\n`)
  const source = fc.constantFrom<object>(column('double'), { extra_columns: true })
  const outcome = async (lake: Awaited<ReturnType<typeof sourceFixture>>) =>
    (await lake.failure())?.message ?? [await lake.columns(), await lake.rows()]
  await fc.assert(
    fc.asyncProperty(source, fc.array(line, { minLength: 2, maxLength: 4 }), async (settings, lines) => {
      const grown = await sourceFixture(settings, { 'a.csv': 'v;w\n1;1\n' })
      for (const text of lines) {
        await grown.failure()
        grown.append('a.csv', text)
      }
      const whole = await sourceFixture(settings, { 'a.csv': `v;w\n1;1\n${lines.join('')}` })
      expect(await outcome(grown)).toEqual(await outcome(whole))
    }),
    { seed: 5, numRuns: 8, endOnFailure: true },
  )
})
