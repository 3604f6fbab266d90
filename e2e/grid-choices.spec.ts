import { expectFirstRows, grid } from './support/grid'
import { button, show } from './support/screens'
import { expect, tarn, test } from './support/test'

test('a grid hides lineage, filters text by a checklist, and remembers its number formats', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'Files/sales/1.csv': 'city,share\nOslo,0.25\nLima,0.5\n,0.1\nOslo,0.15\n',
    'pipelines/shop/pipeline.yaml':
      'format: 1\nsources:\n  shares:\n    files: Files/sales/*.csv\n    columns: {city: {type: string}, share: {type: double}}\n',
  })
  await tarn('run', folder)
  const app = await launch({ folder })
  const { page } = app
  await show(page, 'shares')
  await expect(grid(page).getByRole('columnheader')).toContainText(['citytext', 'share'], {
    ignoreCase: true,
  })
  await expect(button(page, 'Columns (5 hidden)')).toBeVisible()

  await button(page, 'Add filter').click()
  await page.getByRole('checkbox', { name: 'Oslo 2' }).check()
  await page.getByRole('checkbox', { name: 'null 1' }).check()
  await page.getByRole('button', { name: 'Apply' }).click()
  await expectFirstRows(page, [
    ['Oslo', '0.25'],
    [null, '0.1'],
    ['Oslo', '0.15'],
  ])

  await button(page, 'Formats').click()
  await page.getByRole('dialog', { name: 'Formats' }).getByRole('combobox').nth(1).selectOption('percent')
  await page.keyboard.press('Escape')
  await show(page, 'Jobs')
  const again = (await app.restart()).page
  await show(again, 'shares')
  await expect(grid(again)).toContainText('25%')
})
