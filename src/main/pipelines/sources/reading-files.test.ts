import { readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { hasShared, sharedFolder } from '../../testing/fixtures'
import { rejectedRowCount } from './rejected-rows'
import { sourceFixture, ticks } from './testing/source-fixture'

describe('reading CSV', () => {
  it('keeps each rejected row with its true line, text and reason', async () => {
    const lines = [
      'symbol,price',
      '"two',
      'lines",1',
      '',
      'A,x',
      'B',
      'C,2,3',
      '"open,4',
      'D,NaN',
      'E,',
      'F,5',
      'G,6',
    ]
    const lake = await sourceFixture(ticks, { 'a.csv': lines.join('\r\n') })
    expect(await lake.run()).toMatchObject({ rowsIn: 9, rowsOut: 5, rowsRejected: 4 })
    expect(await lake.rows()).toEqual([
      ['two\r\nlines', '1.0'],
      ['D', 'nan'],
      ['E', null],
      ['F', '5.0'],
      ['G', '6.0'],
    ])
    expect(await lake.query('SELECT line, text, reason FROM rejected')).toEqual([
      ['5', 'A,x', 'price: "x" is not a number.'],
      ['6', 'B', 'Expected 2 values, found 1.'],
      ['7', 'C,2,3', 'Expected 2 values, found 3.'],
      ['8', '"open,4', 'A quote is not closed, or text follows it.'],
    ])
    expect(rejectedRowCount(await lake.snapshot())).toBe(4)
  })

  it.each([
    ['"a,""b""",1', 'a,"b"'],
    ['5" pipe,1', '5" pipe'],
    [' "padded" ,1', 'padded'],
    ['  "far",1', '  "far"'],
    [' x ,1,', ' x '],
    ['"",1', ''],
    ['",\n",1\n\n  ', ',\n'],
  ])('reads %j alike in a small file and in large ones', async (row, symbol) => {
    const small = `\uFEFFsymbol,price\n${row}\n`
    const large = small + 'FILLER,2\n'.repeat(8000)
    for (const files of [{ 'a.csv': small }, { 'a.csv': large, 'b.csv': large }] as Record<
      string,
      string
    >[]) {
      const lake = await sourceFixture(ticks, files)
      expect((await lake.run()).rowsRejected).toBe(0)
      const firsts = await lake.query('SELECT symbol, _row_number FROM bronze WHERE price = 1')
      expect(firsts).toEqual(Object.keys(files).map(() => [symbol, '1']))
    }
  })

  it('finds a bad row deep in a big file, and numbers the others in order', async () => {
    const rows = Array.from({ length: 90_000 }, (_, index) => `${'S'.repeat(100)},${index + 1}\n`)
    rows.splice(89_000, 0, 'S,oops\n')
    const lake = await sourceFixture(ticks, { 'a.csv': `symbol,price\n${rows.join('')}` })
    await lake.run()
    expect(await lake.query('SELECT count(*) FROM bronze WHERE price = _row_number')).toEqual([['90000']])
    expect(await lake.query('SELECT line FROM rejected')).toEqual([['89002']])
  })

  it('matches headers loosely, tries aliases in order, and falls back on the default', async () => {
    const columns = {
      symbol: { type: 'string', aliases: ['ticker', 'id'], default: 'X' },
      last_price: { type: 'double' },
    }
    const lake = await sourceFixture(
      { columns },
      { 'a.tsv': ' Last Price\tid\tTICKER\n1\t7\tA\n', 'b.csv': 'last_price\n2\n' },
    )
    await lake.run()
    expect(await lake.rows()).toEqual([
      ['A', '1.0'],
      ['X', '2.0'],
    ])
  })

  it('names the file and its headers when a column is missing', async () => {
    const lake = await sourceFixture(ticks, { 'a.csv': 'id,price\nA,1\n' })
    expect(await lake.failure()).toMatchObject({
      code: 'missing-column',
      file: 'Files/a.csv',
      missingColumn: { source: 'bronze', column: 'symbol', headers: ['id', 'price'] },
    })
  })

  it.each([
    ['a.json', '[{"symbol":"A",', 'not valid JSON'],
    ['a.parquet', 'PAR1 and no more than that', 'cannot be read'],
  ])('refuses an unreadable %s by name (%#)', async (name, content, cause) => {
    const lake = await sourceFixture(ticks, { [name]: content })
    expect(await lake.failure()).toMatchObject({
      file: `Files/${name}`,
      message: expect.stringContaining(cause),
    })
  })
})

describe('reading JSON and Parquet', () => {
  it('mixes lines, arrays, objects and Parquet in one source', async () => {
    const lake = await sourceFixture(ticks, {
      'a.json': '{"symbol":"A","price":1}\n\n{"symbol":\n{"Symbol":"B","PRICE":"2"}\n',
      'b.json': '[\n{"symbol":"C","price":3},\n7]',
      'c.json': '{\n  "symbol": "D",\n  "price": null\n}',
    })
    await lake.database.withConnection({}, (connection) =>
      connection.run(`
        COPY (SELECT 5 AS price, 'E' AS symbol) TO ${literal(path.join(lake.root, 'Files/d.parquet'))};
        COPY (SELECT 'F' AS symbol, unnest(['6', 'x']) AS price) TO ${literal(path.join(lake.root, 'Files/e.parquet'))}`),
    )
    await lake.run()
    expect((await lake.rows()).join(' ')).toBe('A,1.0 B,2.0 C,3.0 D, E,5.0 F,6.0')
    expect(await lake.query('SELECT file, line, text FROM rejected')).toEqual([
      ['Files/a.json', '3', '{"symbol":'],
      ['Files/b.json', null, '7'],
      ['Files/e.parquet', null, '{"symbol":"F","price":"x"}'],
    ])
  })

  it('unnests a list, reaches into items and their parent, and still loads flat files', async () => {
    const columns = {
      lat: { type: 'double', aliases: ['coord.lat'] },
      sky: { type: 'string', aliases: ['weather[0].main'] },
    }
    const list = [{ weather: [{ main: 'Rain' }, { main: 'Mist' }] }, { weather: [] }]
    const lake = await sourceFixture(
      { columns, unnest: 'list' },
      {
        'a.json': JSON.stringify({ coord: { lat: 42.5 }, list }),
        'b.json': '{"lat":1,"sky":"Clear"}',
        'c.csv': 'coord.lat,sky\n2,Snow\n',
      },
    )
    await lake.run()
    expect(await lake.rows()).toEqual([
      ['42.5', 'Rain'],
      ['42.5', null],
      ['1.0', 'Clear'],
      ['2.0', 'Snow'],
    ])
  })
})

describe.skipIf(!hasShared)('the public samples', () => {
  const time = { dt: { type: 'timestamp', aliases: ['timestamp', 'datetime', 'dteday', 'date'] } }
  it.each([
    ['stocks/nasdaq_trades.csv', '14842', '2023-09-05'],
    ['stocks/btc_trades.csv', '5882', '2023-09-05'],
    ['stocks/XRP_ETH-trades.parquet', '12477', '2019-10-11'],
    ['air/air_pollution/open_weather_air_pollution.json', '8545', '2025-01-01'],
    ['air/historical_weather/2025-02-12_to_2025-02-19.json', '169', '2025-02-12'],
    ['air/flat/air_pollution_5_cities_7_days.csv', '905', '2025-12-19'],
    ['air/flat/openweather.csv', '10216', '2023-07-01'],
    ['temperatures/SeattleWeather.csv', '3653', '2012-01-01'],
    ['bikes/hour.csv', '17379', '2011-01-01'],
    ['bikes/iot_devices.json', '8000', '2016-03-20'],
  ])('loads every row of %s', async (file, rows, firstDay) => {
    const content = readFileSync(path.join(sharedFolder, 'samples', file))
    const lake = await sourceFixture(
      { columns: time, extra_columns: true, unnest: 'list' },
      { [file]: content },
    )
    await lake.run()
    expect(await lake.query('SELECT count(dt), min(dt)::DATE FROM bronze')).toEqual([[rows, firstDay]])
  })
})
