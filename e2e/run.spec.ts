import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { button, lastRun, show, sidebar, stepCells } from './support/screens'
import { expect, tarn, test } from './support/test'

const ticks = `id,price,timestamp
ACME,10,2024-01-02 09:30:00
ACME,11,2024-01-02 09:30:30
ACME,0,2024-01-02 09:31:00
ACME,ten,2024-01-02 09:32:00
`

test('a missing column fails the run, and choosing its header puts it right', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({ 'Files/raw/stocks/ticks.csv': ticks })
  await tarn('add', folder, 'stocks')
  const { page } = await launch({ folder })
  await show(page, 'Stock')
  await button(page, 'Run').click()
  await expect(lastRun(page)).toContainText('Failed')
  await expect(page.getByRole('alert')).toContainText('Files/raw/stocks/ticks.csv')
  await expect(stepCells(page, 'stocks_day_agg').first()).toHaveText('Skipped')
  await expect(page.getByLabel('default_symbol')).toBeVisible()

  await page.getByLabel('Read symbol from').selectOption('id')
  await button(page, 'Save and run').click()
  await expect(lastRun(page)).toContainText('Succeeded')
  await expect(page.getByRole('alert')).toBeHidden()
  await expect(stepCells(page, 'stocks_minute_agg').nth(2)).toHaveText('1')
  await expect(page.getByText('price_not_zero')).toHaveCount(1)

  await stepCells(page, 'raw_stock_data').nth(4).getByRole('link', { name: '1' }).click()
  await expect(page.getByRole('tab', { selected: true })).toContainText('Rejected rows')
  await expect(page.getByRole('gridcell', { name: /ACME,ten/ })).toBeVisible()
})

test('a long run shows its progress, leaves the window usable and can be cancelled', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'pipelines/slow/pipeline.yaml':
      'format: 1\ntables:\n  quick:\n    layer: silver\n  endless:\n    layer: gold\n',
    'pipelines/slow/quick.sql': 'SELECT 1 AS n',
    'pipelines/slow/endless.sql': 'SELECT max(sin(range + n)) AS peak FROM range(1000000000000), quick',
  })
  const { page } = await launch({ folder })
  await button(page, 'Run all').click()
  await show(page, 'slow')
  await expect(page.getByRole('progressbar', { name: 'Progress of endless' })).toBeVisible()
  await expect(lastRun(page)).toContainText('1 of 2 tables')
  await expect(sidebar(page).getByRole('link', { name: 'quick 1' })).toBeVisible()

  await button(page, 'Cancel').click()
  await expect(lastRun(page)).toContainText('Cancelled')
  await expect(button(page, 'Run')).toBeEnabled()
  await expect(stepCells(page, 'quick').first()).toHaveText('Succeeded')
  await expect(sidebar(page).getByRole('link', { name: /^endless/ })).toBeHidden()
})

test('an invalid definition gives its file and line, until it is corrected', async ({
  launch,
  temporaryFolder,
}) => {
  const definition = (layer: string) => `format: 1\ntables:\n  one:\n    layer: ${layer}\n`
  const folder = temporaryFolder({
    'pipelines/mine/pipeline.yaml': definition('tin'),
    'pipelines/mine/one.sql': 'SELECT 1 AS n',
  })
  const { page } = await launch({ folder })
  await show(page, 'mine')
  await expect(page.getByRole('alert')).toContainText('pipelines/mine/pipeline.yaml:4')
  await expect(button(page, 'Run')).toBeDisabled()

  writeFileSync(path.join(folder, 'pipelines/mine/pipeline.yaml'), definition('gold'))
  await page.evaluate(() => window.dispatchEvent(new Event('focus')))
  await expect(button(page, 'Run')).toBeEnabled()
})
