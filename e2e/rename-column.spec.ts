import { readFileSync } from 'node:fs'
import path from 'node:path'
import { expectFirstRows } from './support/grid'
import { button, lastRun, show } from './support/screens'
import { expect, tarn, test } from './support/test'
import { applyStep, startStep } from './support/wrangler'

const files = {
  'Files/orders.csv': 'city,amount\nOslo,10\nLima,5\nOslo,7\n',
  'pipelines/shop/totals.sql': 'SELECT city, sum(amount) AS total FROM sales GROUP BY city ORDER BY city',
  'pipelines/shop/wide.sql': "SELECT COLUMNS('^a|c') FROM sales",
  'pipelines/shop/pipeline.yaml': `format: 1
sources:
  orders: {files: Files/orders.csv, columns: {city: {type: string}, amount: {type: long}}}
tables:
  sales: {layer: silver, from: orders, steps: [{op: trim, column: city}]}
  totals: {layer: gold, write: merge, keys: [city]}
  wide: {layer: gold}
charts:
  - {title: By city, type: bar, table: totals, x: city, y: total}
`,
}

test('a renamed column’s users are named before Save, and follow it', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder(files)
  await tarn('run', folder)
  const { page } = await launch({ folder })
  const uses = page.getByRole('region', { name: 'Uses of changed columns' }).getByRole('listitem')

  await show(page, 'sales')
  await button(page, 'Edit steps').click()
  await (await startStep(page, 'amount', 'Rename column')).getByRole('textbox').fill('net')
  await applyStep(page, 3, 3)
  await button(page, 'Save').click()
  await expect(uses).toHaveText([/wide.*by pattern.*Left for you/, /totals.*Will be updated/])
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click()
  await expect(page.getByRole('dialog')).toBeHidden()
  await expect(lastRun(page)).toContainText('Succeeded')
  await show(page, 'totals')
  await expectFirstRows(page, [
    ['Lima', '5'],
    ['Oslo', '17'],
  ])

  await page.getByRole('tab', { name: 'Definition' }).click()
  const editor = page.getByRole('textbox', { name: /SQL/ })
  await expect(editor).toContainText('sum(net)')
  await editor.fill('SELECT city AS town, sum(net) AS total FROM sales GROUP BY city')
  await expect(uses).toHaveText([/Keys and settings/, /Chart By city/])
  await button(page, 'Save').click()
  await expect(page.getByRole('status', { name: 'Draft' })).toHaveText('Saved')
  const yaml = readFileSync(path.join(folder, 'pipelines/shop/pipeline.yaml'), 'utf8')
  expect(yaml).toMatch(/keys: \[town\].*x: town/s)
})
