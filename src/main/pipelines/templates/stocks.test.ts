import { readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import type { RequestInput } from '@shared/contract'
import { createDemo } from '../../lakehouse/demo/create-demo'
import { type Files, hasShared, sharedFolder, temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, resources, stepOf, type TestLakehouse } from '../../testing/lakehouse'
import { csvTicks, expectedPrices, PRICE_QUERIES, type Tick } from '../../testing/price-oracle'
import { sampleTicks } from '../../testing/sample-ticks'

async function stocks(files: Files, settings: Partial<RequestInput<'templates.add'>> = {}) {
  const lake = await openLakehouse(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`Files/raw/stocks/${name}`, text])),
  )
  await lake.call('templates.add', { template: 'stocks', ...settings })
  return lake
}

async function expectPrices(lake: TestLakehouse, ticks: Tick[]) {
  for (const grain of ['minute', 'hour', 'day'] as const) {
    expect(await lake.tuples(PRICE_QUERIES[grain])).toEqual(expectedPrices(ticks, grain))
  }
}

describe('the stocks template', () => {
  it('drops and counts ticks with no symbol, no price or a price of 0', async () => {
    const rows = ['A,5', ',6', 'A,', 'A,NaN', 'A,0', ',0', 'A,-2'].map(
      (row, index) => `${row},2024-01-02 10:00:0${index}`,
    )
    const lake = await stocks({ 'a.csv': ['symbol,price,timestamp', ...rows].join('\n') })
    const step = stepOf(await lake.run(), 'stocks_minute_agg')
    expect(step).toMatchObject({ rowsIn: 7, rowsOut: 1, rowsDropped: 5 })
    expect(step.expectations.map(({ name, failedRows }) => [name, failedRows])).toEqual([
      ['has_symbol', 2],
      ['has_price', 2],
      ['price_not_zero', 2],
      ['has_timestamp', 0],
    ])
    expect(await lake.tuples(PRICE_QUERIES.minute)).toEqual([['A', '2024-01-02', 10, 0, -2, 5, -2]])
  })

  it('gives a tie to the later path and then the later row, whichever file came first', async () => {
    const lake = await stocks({
      'b.csv':
        'ticker,price,time\nA,3,2024-01-02 10:00:30\nA,2,2024-01-02 10:00:30\nA,7,2024-01-02 10:00:29\n',
    })
    await lake.run()
    lake.write({
      'Files/raw/stocks/a.csv': `symbol,price,timestamp\n${'A,9,2024-01-02 10:00:30\n'.repeat(5)}`,
    })
    await lake.run()
    expect(await lake.tuples(PRICE_QUERIES.day)).toEqual([['A', '2024-01-02', 2, 9, 2]])
  })

  it('takes its days and hours from a time zone, and keeps apart an hour that comes twice', async () => {
    const times = ['03:59', '04:00', '05:30', '06:30'].map(
      (time, index) => `A,${index + 1},2024-11-03T${time}:00Z`,
    )
    const lake = await stocks(
      { 'a.csv': ['symbol,price,timestamp', ...times].join('\n') },
      { parameters: { time_zone: 'America/New_York' } },
    )
    await lake.run()
    expect(await lake.tuples(PRICE_QUERIES.day)).toEqual([
      ['A', '2024-11-02', 1, 1, 1],
      ['A', '2024-11-03', 2, 4, 4],
    ])
    expect((await lake.tuples('SELECT hour FROM stocks_hour_agg ORDER BY hour_start')).flat()).toEqual([
      23, 0, 1, 1,
    ])
    await lake.run({ parameters: { time_zone: 'Asia/Kolkata' } })
    expect(
      await lake.tuples('SELECT hour, hour_start, price_last FROM stocks_hour_agg ORDER BY 1 LIMIT 1'),
    ).toEqual([[9, '2024-11-03 03:30:00', 2]])
  })

  it('warns that Price was used and the mapped Open was not, and reads Open once it is chosen', async () => {
    const lake = await stocks(
      { 'open.csv': 'Date,Price,Open\n2024-01-15,55.5,50.25\n' },
      {
        mappings: [
          { column: 'timestamp', header: 'Date' },
          { column: 'price', header: 'Open' },
        ],
        parameters: { default_symbol: 'X' },
      },
    )
    expect(stepOf(await lake.run(), 'raw_stock_data').warnings[0]).toContain(
      'Price was used for price, and Open was not',
    )
    await lake.call('pipelines.configure', {
      pipeline: 'stocks',
      fixes: [{ column: 'price', setting: 'header', value: 'Open' }],
    })
    await lake.run()
    expect(await lake.tuples('SELECT price_last FROM stocks_day_agg')).toEqual([[50.25]])
  })

  it("turns the demo's ticks into the independently calculated prices", async () => {
    const root = temporaryFolder()
    await createDemo(root, resources)
    const lake = await openLakehouse({}, root)
    const run = await lake.run({ pipelines: ['stocks'] })
    expect(stepOf(run, 'raw_stock_data').rowsRejected).toBe(4)
    expect(stepOf(run, 'stocks_minute_agg').rowsDropped).toBe(12)
    const files = lake
      .listing()
      .map(String)
      .filter((file) => /ticks-.*\.csv$/.test(file))
    await expectPrices(
      lake,
      files.flatMap((file) => csvTicks(lake.read(file))),
    )
  })
})

describe.skipIf(!hasShared)('the stocks template on real ticks', () => {
  const folder = path.join(sharedFolder, 'samples/stocks')
  const samples = (...names: string[]) =>
    Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name))]))

  it('makes 540 minutes of 14,842 Nasdaq ticks', async () => {
    const lake = await stocks(samples('nasdaq_trades.csv'), {
      mappings: [{ column: 'symbol', header: 'id' }],
    })
    const run = await lake.run()
    expect(run.steps.slice(0, 2).map(({ rowsOut }) => rowsOut)).toEqual([14_842, 540])
    await expectPrices(lake, (await sampleTicks(folder)).nasdaq)
  })

  it('makes 2,469 minutes of the XRP trades, 267 of them decided by the tie rule', async () => {
    const lake = await stocks(samples('XRP_ETH-trades.parquet'), { parameters: { default_symbol: 'XRP' } })
    expect(stepOf(await lake.run(), 'stocks_minute_agg').rowsOut).toBe(2_469)
    await expectPrices(lake, (await sampleTicks(folder)).xrp)
    const tied = await lake.tuples(`
      SELECT count(*) FROM (
        SELECT timestamp, count(DISTINCT price) AS prices FROM raw_stock_data GROUP BY timestamp
        QUALIFY timestamp = max(timestamp) OVER (PARTITION BY date_trunc('minute', timestamp))
      ) WHERE prices > 1`)
    expect(tied).toEqual([[267]])
  })

  it('applies each fix to its own file, with all three samples in one folder', async () => {
    const lake = await stocks(samples('nasdaq_trades.csv', 'btc_trades.csv', 'XRP_ETH-trades.parquet'), {
      fixes: [
        { files: '**/XRP*', column: 'symbol', setting: 'from_name', value: '{value}_*' },
        { files: '**/nasdaq*', column: 'symbol', setting: 'header', value: 'id' },
      ],
    })
    await lake.run()
    const { nasdaq, xrp } = await sampleTicks(folder)
    expect(
      await lake.tuples(
        "SELECT count_if(symbol = 'XRP'), count_if(symbol NOT IN ('XRP', 'BTC-USD')) FROM raw_stock_data",
      ),
    ).toEqual([[xrp.length, nasdaq.length]])
    expect((await lake.call('pipelines.list', {}))[0]!.tables[0]!.source?.notes).toEqual([
      { kind: 'default', column: 'symbol', value: 'XRP', files: ['Files/raw/stocks/XRP_ETH-trades.parquet'] },
    ])
  })

  it('names the file and its headers when the symbol column has another name', async () => {
    const lake = await stocks(samples('nasdaq_trades.csv', 'btc_trades.csv'))
    const [run] = await lake.attempt()
    expect(run!.steps.map(({ status }) => status)).toEqual(['failed', 'skipped', 'skipped', 'skipped'])
    expect(run!.steps[0]!.error).toMatchObject({
      file: 'Files/raw/stocks/nasdaq_trades.csv',
      missingColumn: { column: 'symbol', headers: expect.arrayContaining(['id', 'exchange']) },
    })
  })
})
