import path from 'node:path'
import type { Page } from '@playwright/test'
import { expectedPrices, PRICE_QUERIES, type Tick } from '../src/main/testing/price-oracle'
import { sampleTicks } from '../src/main/testing/sample-ticks'
import { chart, chartValues, choose } from './support/charts'
import { button, lastRun, show, stepCells } from './support/screens'
import { copySample, expect, hasShared, sharedFolder, tarn, test } from './support/test'

test.skip(!hasShared, 'The samples are absent.')

const samples = () => sampleTicks(path.join(sharedFolder, 'samples/stocks'))

async function runAndCompare(page: Page, folder: string, ticks: Tick[]) {
  await show(page, 'Stock')
  await button(page, 'Run').click()
  await expect(lastRun(page)).toContainText('Succeeded')
  const compare = async (grain: keyof typeof PRICE_QUERIES) => {
    const rows: object[] = JSON.parse(await tarn('query', folder, PRICE_QUERIES[grain], '--format', 'json'))
    expect(rows.map(Object.values), grain).toEqual(expectedPrices(ticks, grain))
  }
  await Promise.all([compare('minute'), compare('hour'), compare('day')])
}

async function expectChart(page: Page, ticks: Tick[], symbol: string, grain: 'minute' | 'hour') {
  const price = chart(page, 'Price')
  await choose(price, 'symbol', symbol)
  await expect(price.getByRole('status')).toContainText(`By ${grain}`)
  const shown = (await chartValues(price)).map(([time, ...prices]) => {
    const [date, hour, minute] = time!.split(/[ :]/)
    const clock = grain === 'minute' ? [hour, minute] : [hour]
    return [symbol, date, ...[...clock, ...prices].map(Number)]
  })
  expect(shown).toEqual(expectedPrices(ticks, grain).filter(([name]) => name === symbol))
}

async function expectJob(page: Page, rows: { ticks: number; minutes: number }) {
  await show(page, 'Jobs')
  const run = page.getByRole('list', { name: 'Runs' }).getByRole('button')
  await expect(run).toContainText(['Succeeded'])
  await run.click()
  await expect(stepCells(page, 'raw_stock_data').nth(2)).toHaveText(rows.ticks.toLocaleString('en-US'))
  await expect(stepCells(page, 'stocks_minute_agg').nth(2)).toHaveText(rows.minutes.toLocaleString('en-US'))
}

test('real Nasdaq and Bitcoin ticks give the prices of an independent calculation', async ({
  launch,
  temporaryFolder,
}) => {
  const { btc, nasdaq } = await samples()
  const ticks = [...btc, ...nasdaq]
  const folder = temporaryFolder()
  for (const file of ['btc_trades.csv', 'nasdaq_trades.csv']) {
    copySample(`stocks/${file}`, folder, `Files/raw/stocks/${file}`)
  }
  await tarn('add', folder, 'stocks', '--map', 'symbol=id')
  const { page } = await launch({ folder })
  await runAndCompare(page, folder, ticks)
  await expectChart(page, ticks, 'TSLA', 'minute')
  await expectChart(page, ticks, 'BTC-USD', 'minute')
  await expectJob(page, { ticks: 14_842 + btc.length, minutes: 540 + 60 })
})

test('real XRP trades, many at the same instant, give the prices of an independent calculation', async ({
  launch,
  temporaryFolder,
}) => {
  const { xrp } = await samples()
  const folder = temporaryFolder()
  copySample('stocks/XRP_ETH-trades.parquet', folder, 'Files/raw/stocks/trades.parquet')
  await tarn('add', folder, 'stocks', '--set', 'default_symbol=XRP')
  const { page } = await launch({ folder })
  await runAndCompare(page, folder, xrp)
  await expectChart(page, xrp, 'XRP', 'hour')
  await expectJob(page, { ticks: xrp.length, minutes: 2469 })
})
