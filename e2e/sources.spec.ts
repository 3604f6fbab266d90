import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { button, lastRun, show, sidebar } from './support/screens'
import { expect, tarn, test } from './support/test'

/** The stocks template as version 0.1.0 copied it. */
function firstStocks() {
  const file = path.join(import.meta.dirname, '../resources/template-history/stocks-1.json')
  const { files } = JSON.parse(readFileSync(file, 'utf8')) as { files: Record<string, string> }
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`pipelines/stocks/${name}`, text]))
}

test('an old copy of a template is updated, and each file then gets a fix of its own', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    ...firstStocks(),
    'Files/raw/stocks/XRP_trades.csv': 'id,price,timestamp\n1001,2,2024-01-02 09:30:00\n',
    'Files/raw/stocks/nasdaq.csv': 'id,price,timestamp\nAMD,110,2024-01-02 09:30:00\n',
    'Files/raw/stocks/two.csv': 'symbol,ticker,price,timestamp\nOLD,NEW,5,2024-01-02 09:30:00\n',
  })
  const { page } = await launch({ folder })
  await sidebar(page).getByRole('region', { name: 'Pipelines' }).getByRole('link').click()
  await button(page, 'Review update…').click()
  await expect(page.getByRole('dialog')).toContainText('+  time_zone:')
  await page.getByRole('dialog').getByRole('button', { name: 'Update' }).click()
  await expect(page.getByLabel('time_zone')).toHaveValue('UTC')
  await expect(button(page, 'Review update…')).toBeHidden()

  await button(page, 'Run').click()
  await page.getByLabel('Read symbol from').selectOption({ label: 'The file’s name…' })
  await page.getByLabel('Name pattern').fill('{value}_*')
  await expect(page.getByLabel('Name pattern')).toHaveAccessibleDescription(/Gives “XRP”/)
  await button(page, 'Save and run').click()
  await expect(page.getByRole('alert')).toContainText('nasdaq.csv')
  await page.getByLabel('Read symbol from').selectOption('id')
  await button(page, 'Save and run').click()

  const notes = page.getByRole('list', { name: 'Columns of raw_stock_data' })
  await expect(notes).toContainText('symbol is “XRP” in every row of XRP_trades.csv')
  await button(page, 'Use ticker').click()
  await expect(notes).not.toContainText('ticker')
  await expect(button(page, 'Run')).toBeVisible()
  await expect(lastRun(page)).toContainText('Succeeded')
  expect(
    await tarn('query', folder, 'SELECT symbol FROM stocks_day_agg ORDER BY 1', '--format', 'csv'),
  ).toMatch(/^symbol\s+AMD\s+NEW\s+XRP\s*$/)
})

test('a stale upstream is offered first, a full reload keeps kept rows, and a table runs alone', async ({
  launch,
  temporaryFolder,
}) => {
  const source = (name: string) =>
    `format: 1\nsources:\n  ${name}: { files: Files, keep_missing: true, columns: { n: { type: int } } }\n`
  const folder = temporaryFolder({
    'Files/a.csv': 'n\n1\n2\n',
    'pipelines/load/pipeline.yaml': source('raw'),
    'pipelines/report/pipeline.yaml':
      'format: 1\nparameters:\n  least: { value: 0 }\ntables:\n  large: { layer: gold }\n',
    'pipelines/report/large.sql': 'SELECT n FROM raw WHERE n >= $least',
  })
  const write = (file: string, text: string) => writeFileSync(path.join(folder, file), text)
  await tarn('run', folder)
  rmSync(path.join(folder, 'Files/a.csv'))
  write('Files/b.csv', 'n\n3\n')
  const { page } = await launch({ folder })
  const dialog = page.getByRole('dialog')
  const expectRows = (name: string) => expect(sidebar(page).getByRole('link', { name })).toBeVisible()

  await show(page, 'report')
  await button(page, 'Run').click()
  await expect(dialog).toContainText('The input raw, from the pipeline load, is out of date (1 new file).')
  await dialog.getByRole('button', { name: 'Run' }).click()
  await expectRows('large 3')
  await page.getByLabel('least').fill('3')
  await button(page, 'Try once without saving').click()
  await expectRows('large Stale 1')
  write('Files/c.csv', 'n\n4\n')
  await button(page, 'Build this table and what it needs').click()
  await expectRows('large 4')

  await show(page, 'load')
  await button(page, 'Full reload').click()
  await expect(dialog.getByLabel('Keep the 2 rows')).toBeChecked()
  await dialog.getByRole('button', { name: 'Reload' }).click()
  await expect(page.getByText('Kept 2 rows of files that are gone')).toBeVisible()
  await expectRows('raw 4')

  write('pipelines/load/pipeline.yaml', source('renamed'))
  await show(page, 'report')
  await expect(page.getByRole('note')).toContainText('Nothing builds its input raw any more')
})
