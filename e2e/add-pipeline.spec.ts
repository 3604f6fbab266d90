import { button, lastRun, show, stepCells } from './support/screens'
import { expect, test } from './support/test'

test('a template is pointed at files already in the folder, with a header and a parameter', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'exports/ticks.csv': 'bid,time\n10,2024-01-02 09:30:00\n12,2024-01-02 09:31:00\n',
  })
  const { page } = await launch({ folder })
  await button(page, 'Add pipeline').click()
  const dialog = page.getByRole('dialog', { name: 'Add pipeline' })
  await dialog.getByRole('radio', { name: /stock/i }).click()
  await dialog.getByLabel('Folder for raw_stock_data').selectOption('exports')
  await dialog.getByLabel('Your header for price').fill('bid')
  await dialog.getByLabel('default_symbol').fill('ACME')
  await dialog.getByRole('button', { name: 'Add pipeline' }).click()

  await expect(page.getByRole('region', { name: 'Raw files' })).toContainText(/exports.*1 file/)
  await button(page, 'Run').click()
  await expect(lastRun(page)).toContainText('Succeeded')
  await expect(stepCells(page, 'stocks_day_agg').nth(2)).toHaveText('1')
  await show(page, 'stocks_day_agg')
  await expect(page.getByRole('gridcell', { name: 'ACME' })).toBeVisible()
})

test('a new pipeline shows where its files go, and cannot be added twice', async ({
  launch,
  temporaryFolder,
}) => {
  const { page } = await launch({ folder: temporaryFolder() })
  await button(page, 'Add pipeline').click()
  const dialog = page.getByRole('dialog', { name: 'Add pipeline' })
  await dialog.getByRole('radio', { name: /stock/i }).click()
  await dialog.getByRole('button', { name: 'Add pipeline' }).click()
  await expect(page.getByRole('region', { name: 'Raw files' })).toContainText(
    /Files\/raw\/stocks.*No files yet/,
  )

  await page.getByRole('table', { name: 'Tables' }).getByRole('link', { name: 'stocks_day_agg' }).click()
  await expect(page.getByRole('heading', { name: 'Not built yet' })).toBeVisible()

  await page.getByRole('button', { name: 'Add pipeline' }).click()
  await dialog.getByRole('radio', { name: /stock.*Added/i }).click()
  await expect(dialog.getByRole('button', { name: 'Add pipeline' })).toBeDisabled()
})
