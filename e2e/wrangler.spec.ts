import path from 'node:path'
import type { Page } from '@playwright/test'
import { expectedPrices, PRICE_QUERIES } from '../src/main/testing/price-oracle'
import { sampleTicks } from '../src/main/testing/sample-ticks'
import { copySample, expect, hasShared, sharedFolder, tarn, test } from './support/test'
import { applyStep, saveAndRun, startStep, tick, wrangle } from './support/wrangler'

test.skip(!hasShared, 'The samples are absent.')

/** Generated, since the samples have nothing to cleanse. Each would change a minute or add one. */
const BAD_TICKS = `symbol,price,timestamp
,250.5,2023-09-05T16:10:30Z
TSLA,,2023-09-05T18:00:00Z
TSLA,0,2023-09-05T16:10:59.900Z
`

/** Types a part of the example's timestamp. Where several expressions fit, picks the one that gives that part. */
async function deriveByExample(page: Page, name: string, part: 'date' | 'hour' | 'minute', rows: number) {
  const form = await startStep(page, 'timestamp', 'Column by example')
  const example = form.getByRole('group', { name: 'Example 1' })
  const [date, hour, minute] = (await example.locator('code').innerText()).split(/[ :]/)
  await example.getByRole('textbox').fill(String({ date, hour: Number(hour), minute: Number(minute) }[part]))
  await form
    .getByText(new RegExp(`^Gives the ${part}\\b`))
    .first()
    .click()
  await form.getByLabel('New column').fill(name)
  await applyStep(page, rows, rows)
}

/** Each aggregate is a function, its column and, for Last, the column to order by. */
async function groupBy(page: Page, keys: string[], aggregates: Record<string, string[]>) {
  const form = await startStep(page, 'symbol', 'Group and aggregate')
  await tick(form, keys)
  for (const [index, [name, [label, column, order]]] of Object.entries(aggregates).entries()) {
    if (index > 0) await form.getByRole('button', { name: 'Add aggregate' }).click()
    const fields = form.getByRole('group', { name: `Aggregate ${index + 1}` })
    await fields.getByLabel('Function').selectOption({ label })
    await fields.getByLabel('Of', { exact: true }).selectOption(column!)
    if (order) await fields.getByLabel('Order by').selectOption(order)
    await fields.getByLabel('New column').fill(name)
  }
}

test('raw ticks become the minute and hour tables by clicks alone', async ({ launch, temporaryFolder }) => {
  test.slow()
  const { btc, nasdaq } = await sampleTicks(path.join(sharedFolder, 'samples/stocks'))
  const ticks = [...btc, ...nasdaq]
  const expected = { minute: expectedPrices(ticks, 'minute'), hour: expectedPrices(ticks, 'hour') }
  const folder = temporaryFolder({ 'Files/raw/stocks/bad.csv': BAD_TICKS })
  for (const file of ['btc_trades.csv', 'nasdaq_trades.csv'])
    copySample(`stocks/${file}`, folder, `Files/raw/stocks/${file}`)
  await tarn('add', folder, 'stocks', '--map', 'symbol=id')
  await tarn('run', folder)
  const { page } = await launch({ folder })

  async function expectSameRows(table: string, grain: 'minute' | 'hour') {
    const query = async (sql: string): Promise<object[]> =>
      JSON.parse(await tarn('query', folder, sql, '--format', 'json'))
    const rows = await query(`FROM ${table} ORDER BY ALL`)
    expect(rows).toEqual(await query(PRICE_QUERIES[grain]))
    expect(rows.map(Object.values)).toEqual(expected[grain])
  }

  await wrangle(page, 'raw_stock_data')
  await tick(await startStep(page, 'symbol', 'Drop missing'), ['price'])
  await applyStep(page, ticks.length + 3, ticks.length + 1)

  const filter = await startStep(page, 'price', 'Filter')
  await filter.getByLabel('Action').selectOption('drop')
  await filter.getByLabel('Value').fill('0')
  await applyStep(page, ticks.length + 1, ticks.length)

  await deriveByExample(page, 'datestamp', 'date', ticks.length)
  await deriveByExample(page, 'hour', 'hour', ticks.length)
  await deriveByExample(page, 'minute', 'minute', ticks.length)

  await groupBy(page, ['datestamp', 'hour', 'minute'], {
    price_min: ['Minimum', 'price'],
    price_max: ['Maximum', 'price'],
    price_last: ['Last', 'price', 'timestamp'],
  })
  await applyStep(page, ticks.length, expected.minute.length)
  await saveAndRun(page, 'my_minutes', ['symbol', 'datestamp', 'hour', 'minute'])
  await expectSameRows('my_minutes', 'minute')

  await wrangle(page, 'my_minutes')
  await groupBy(page, ['datestamp', 'hour'], {
    price_min: ['Minimum', 'price_min'],
    price_max: ['Maximum', 'price_max'],
    price_last: ['Last', 'price_last', 'minute'],
  })
  await applyStep(page, expected.minute.length, expected.hour.length)
  await saveAndRun(page, 'my_hours', ['symbol', 'datestamp', 'hour'])
  await expectSameRows('my_hours', 'hour')
})
