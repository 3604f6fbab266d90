import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { dragOver, drop } from './support/files'
import { picture } from './support/pictures'
import { button, lastRun, show, sidebar } from './support/screens'
import { expect, test } from './support/test'

test('a dropped file is previewed, corrected and imported, with its rejected rows', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder()
  const outside = temporaryFolder({
    'Sales 2024.csv':
      'Shop report\n\nday;price;units\n03/04/2024;1,5;1\n05/04/2024;2,25;2\n06/04/2024;3,5;many\n',
  })
  const { page } = await launch({ folder })
  await expect(button(page, 'Import file')).toBeVisible()
  await drop(page, path.join(outside, 'Sales 2024.csv'))

  const dialog = page.getByRole('dialog', { name: 'Import file' })
  const submit = dialog.getByRole('button', { name: 'Import', exact: true })
  await expect(dialog.getByLabel('Table name')).toHaveValue('sales_2024')
  await expect(dialog.getByLabel('Delimiter')).toContainText('Semicolon (auto)')
  await expect(submit).toBeDisabled()
  await dialog.getByRole('button', { name: /3 April 2024/ }).click()
  await expect(dialog.getByLabel('Type of day')).toHaveValue('date')
  await dialog.getByLabel('Type of units').selectOption('long')
  await expect(dialog.getByRole('status')).toContainText(/2 rows.*1 row rejected/)
  await expect(dialog.getByRole('table', { name: 'Rejected rows' })).toContainText(
    '"many" is not a whole number',
  )
  await picture(page, 'one-file', { inManual: false })
  await dialog.getByLabel('Name of price').fill('euros')
  await dialog.getByLabel('Table name').fill('sales')
  expect(readdirSync(folder)).toEqual([])
  await submit.click()

  await expect(page.getByRole('gridcell', { name: '2024-04-03' })).toBeVisible()
  await expect(page.getByRole('columnheader', { name: /euros/ })).toBeVisible()
  const rejected = page.getByRole('row', {
    name: /Files\/sales\/Sales 2024.csv.*6.*3,5;many.*not a whole number/,
  })
  await page.getByRole('tab', { name: /Rejected rows/ }).click()
  await expect(rejected).toBeVisible()
  await button(page, 'Pipeline').click()
  await page.getByTitle('Show the rejected rows').click()
  await expect(rejected).toBeVisible()
  await show(page, 'Jobs')
  await page
    .getByRole('main')
    .getByRole('button', { name: /Succeeded.*sales/i })
    .click()
  await page.getByTitle('Show the rejected rows').click()
  await expect(rejected).toBeVisible()
})

test('a chosen file may be larger than a request, and closing the preview leaves nothing', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder()
  const outside = temporaryFolder({ 'big.csv': `id,note\n${`1,${'x'.repeat(97)}\n`.repeat(20_000)}` })
  const { page } = await launch({ folder })
  await sidebar(page).getByRole('button', { name: 'Import file' }).click()
  const chooser = page.waitForEvent('filechooser')
  await page.getByRole('button', { name: 'Choose files' }).click()
  await (await chooser).setFiles(path.join(outside, 'big.csv'))
  await expect(page.getByRole('dialog').getByRole('status')).toContainText('20,000 rows · 2 columns')
  await page.keyboard.press('Escape')
  await expect(page.getByRole('dialog')).toBeHidden()
  expect(readdirSync(folder)).toEqual([])
})

test('a dropped folder is opened, not imported', async ({ launch, temporaryFolder, host }) => {
  const { page } = await launch({ folder: temporaryFolder() })
  await expect(button(page, 'Import file')).toBeVisible()
  await drop(page, temporaryFolder({ 'lakes.csv': 'name\nTahoe\n' }))
  await expect(
    page.getByText(host === 'electron' ? 'lakes' : 'A browser cannot tell where a dropped folder is.', {
      exact: true,
    }),
  ).toBeVisible()
})

test('a failed run is put right by a header, an answer and a mended file', async ({
  launch,
  temporaryFolder,
}) => {
  const header = `Prix: "net" #1, l'unité [$]`
  const folder = temporaryFolder({
    'Files/a.csv': `day,"${header.replaceAll('"', '""')}"\n03/04/2024,2\n`,
    'pipelines/shop/pipeline.yaml': `format: 1
sources:
  sales:
    files: Files/*.csv # From the till.
    columns:
      day: { type: date }
      price: { type: double }
`,
  })
  const { page } = await launch({ folder })
  await show(page, 'shop')
  await button(page, 'Run').click()
  await page.getByLabel('Read price from').selectOption(header)
  await button(page, 'Save and run').click()
  await page.getByRole('button', { name: /4 March 2024/ }).click()
  await expect(lastRun(page)).toContainText('Succeeded')
  expect(readFileSync(path.join(folder, 'pipelines/shop/pipeline.yaml'), 'utf8')).toMatch(
    /# From the till\.[^]*date_order: month-first/,
  )

  const second = path.join(folder, 'Files/b.csv')
  for (const [content, reason] of [
    ['day,price\nsoon,1\nlater,2\n2024-01-01,3\n', '2 of 3 rows cannot be read'],
    [Buffer.from('1f8b0800ffff', 'hex'), 'gzip'],
  ] as const) {
    writeFileSync(second, content)
    await button(page, 'Run').click()
    await expect(page.getByRole('alert').filter({ hasText: reason }).first()).toContainText('Files/b.csv')
  }
  writeFileSync(second, 'day,price\n2024-01-01,3\n')
  await button(page, 'Run').click()
  await expect(lastRun(page)).toContainText('Succeeded')
  await show(page, 'sales')
  await expect(page.getByRole('gridcell', { name: '2024-03-04' })).toBeVisible()
  await expect(page.getByRole('gridcell', { name: '2024-01-01' })).toBeVisible()
})

test('a source takes a dropped folder and chosen files, and asks before it overwrites', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'pipelines/shop/pipeline.yaml':
      'format: 1\nsources:\n  sales:\n    files: Files/sales/**\n    columns: { units: { type: int } }\n',
  })
  const outside = temporaryFolder({
    'sales/a.csv': 'units\n11\n',
    'sales/may/b.csv': 'units\n22\n',
    'sales/notes.txt': 'Not data.',
    'a.csv': 'units\n33\n',
    'copy.csv': 'units\n22\n',
  })
  const { page } = await launch({ folder })
  const dialog = page.getByRole('dialog')
  const submit = dialog.getByRole('button', { name: 'Add and run' })
  await show(page, 'shop')
  const letGo = await dragOver(page.getByText('Put the files for sales here'), path.join(outside, 'sales'))
  await expect(page.getByText('to add them to sales')).toBeVisible()
  await picture(page, 'over-a-source', { inManual: false })
  await letGo()
  await expect(dialog).toContainText('Goes to Files/sales/may/b.csv')
  await submit.click()
  await expect(lastRun(page)).toContainText('Succeeded')

  await show(page, 'sales')
  const chooser = page.waitForEvent('filechooser')
  await button(page, 'Add files').click()
  await (await chooser).setFiles(['a.csv', 'copy.csv'].map((name) => path.join(outside, name)))
  await expect(dialog).toContainText('Already there, as Files/sales/may/b.csv')
  await expect(submit).toBeDisabled()
  await picture(page, 'name-taken', { inManual: false })
  await dialog.getByLabel('What to do with a.csv').selectOption('Replace')
  await submit.click()
  await expect(page.getByRole('gridcell', { name: '33', exact: true })).toBeVisible()
  await expect(page.getByRole('gridcell', { name: '22', exact: true })).toBeVisible()
  await expect(page.getByRole('gridcell', { name: '11', exact: true })).toBeHidden()
  expect(readdirSync(path.join(folder, 'Files/sales'))).toEqual(['a.csv', 'may'])
})
