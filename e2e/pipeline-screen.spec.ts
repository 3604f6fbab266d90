import { existsSync, readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import type { Page } from '@playwright/test'
import { expectFirstRows } from './support/grid'
import { button, lastRun, show, sidebar } from './support/screens'
import { expect, tarn, test } from './support/test'

const shop = (keepMissing: boolean) => ({
  'Files/orders/1.csv': 'item,amount\npear,5\nplum,-2\nfig,40\n',
  'Files/orders/2.csv': 'item,amount\nlime,20\n',
  'pipelines/shop/pipeline.yaml': `format: 1
parameters:
  least:
    value: 10 # Agreed with accounts
sources:
  orders:
    files: Files/orders/*.csv
    keep_missing: ${keepMissing}
    columns:
      item: { type: string }
      amount: { type: int }
tables:
  clean:
    layer: silver
    expectations:
      - { name: positive, check: amount > 0, action: drop }
      - { name: modest, check: amount < 30 }
      - { name: named, check: item IS NOT NULL, action: fail }
  large:
    layer: gold
`,
  'pipelines/shop/clean.sql': 'SELECT item, amount FROM orders',
  'pipelines/shop/large.sql': 'SELECT * FROM clean WHERE amount >= $least',
  'pipelines/report/pipeline.yaml': 'format: 1\ntables:\n  total:\n    layer: gold\n',
  'pipelines/report/total.sql': 'SELECT sum(amount) AS amount FROM large',
})

const graph = (page: Page) => page.getByRole('region', { name: 'Lineage' })
const node = (page: Page, name: string) => graph(page).getByRole('group', { name, exact: true })

test('the graph follows a run and a parameter, and leads to tables and offending rows', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(shop(false))
  const { page } = await launch({ folder })
  await show(page, 'shop')
  await expect(node(page, 'large')).toContainText('Not built')
  await button(page, 'Run').click()
  await expect(node(page, 'clean')).toContainText('4 → 3')
  await expect(node(page, 'large')).toContainText('3 → 2')
  await expect(graph(page).getByLabel('large reads clean')).toBeAttached()

  await node(page, 'clean')
    .getByRole('button', { name: /^1 of 3 expectations met/ })
    .click()
  await expectFirstRows(page, [['plum', '-2']])
  await page.getByRole('dialog').getByLabel('Expectation').selectOption('modest')
  await expectFirstRows(page, [['fig', '40']])
  await page.keyboard.press('Escape')

  const form = page.getByRole('region', { name: 'Parameters' })
  await form.getByLabel('least').fill('many')
  await page.keyboard.press('Enter')
  await expect(form.getByLabel('least')).toHaveAccessibleDescription(/must be a number, not "many"/)
  await form.getByLabel('least').fill('30')
  await page.keyboard.press('Enter')
  await expect(form.getByRole('status')).toContainText('1 stale table: large.')
  await expect(node(page, 'large')).toContainText('Stale')
  await expect(node(page, 'clean')).not.toContainText('Stale')
  expect(readFileSync(path.join(folder, 'pipelines/shop/pipeline.yaml'), 'utf8')).toContain(
    'value: 30 # Agreed with accounts',
  )
  await button(page, 'Run').click()
  await expect(node(page, 'large')).toContainText('3 → 1')

  await show(page, 'report')
  await expect(node(page, 'large')).toContainText('From shop')
  await node(page, 'large').getByRole('link').press('Enter')
  await expectFirstRows(page, [['fig', '40']])

  await show(page, 'Jobs')
  await page.getByRole('list', { name: 'Runs' }).getByRole('button').last().click()
  await button(page, 'Show the offending rows').click()
  await expectFirstRows(page, [['plum', '-2']])
})

test('a run whose files have all gone offers a full reload, which asks first', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(shop(false))
  await tarn('run', folder)
  rmSync(path.join(folder, 'Files/orders'), { recursive: true })
  const { page } = await launch({ folder })
  await show(page, 'shop')
  await button(page, 'Run').click()
  await page.getByRole('alert').getByRole('button', { name: 'Full reload' }).click()
  await expect(page.getByRole('dialog')).toContainText('orders has no files now, so it will lose its 4 rows')
  await page.getByRole('dialog').getByRole('button', { name: 'Reload' }).click()
  await expect(lastRun(page)).toContainText('Succeeded')
  await expect(sidebar(page).getByRole('link', { name: 'orders 0' })).toBeVisible()
})

test('Erase says what will be lost, and drops only this pipeline’s tables', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(shop(true))
  const has = (file: string) => existsSync(path.join(folder, file))
  await tarn('run', folder)
  rmSync(path.join(folder, 'Files/orders/1.csv'))
  const { page } = await launch({ folder })
  await show(page, 'shop')
  async function askToErase() {
    await button(page, 'Edit pipeline').click()
    await page.getByRole('menuitem', { name: 'Erase tables' }).click()
  }
  const losses = page.getByRole('dialog').getByRole('listitem')
  await askToErase()
  await expect(losses).toHaveCount(3)
  await expect(losses.filter({ hasText: 'orders' })).toContainText('3 rows came from files that are gone')
  await expect(losses.filter({ hasText: 'large' })).toContainText('Also read by report')
  // The focus starts on Cancel, so a stray Enter loses nothing.
  await page.keyboard.press('Enter')
  await expect(page.getByRole('dialog')).toBeHidden()
  expect(has('Tables/orders')).toBe(true)

  await askToErase()
  await page.getByRole('button', { name: 'Erase 3 tables' }).click()
  await expect(node(page, 'orders')).toContainText('Not built')
  expect(['Tables/orders', 'Tables/large', 'Tables/total', 'Files/orders/2.csv'].map(has)).toEqual([
    false,
    false,
    true,
    true,
  ])
})
