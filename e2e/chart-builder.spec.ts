import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { chart, chartValues } from './support/charts'
import { savedBy } from './support/files'
import { button, show } from './support/screens'
import { runSql } from './support/sql'
import { expect, test } from './support/test'

const SALES =
  'day,shop,amount\n2024-01-01,A&B,1.5\n2024-01-02,A&B,2.5\n2024-01-01,North,10\n2024-01-02,North,30\n'

test('builds, saves, edits and deletes a chart', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder({ 'sales.csv': SALES, 'charts/broken.yaml': 'format: 1\ntitel: A\n' })
  const { page } = await launch({ folder })
  const setting = (name: string) =>
    page.getByRole('form', { name: 'Chart settings' }).getByLabel(name, { exact: true })
  const numbers = async (title: string) =>
    (await chartValues(chart(page, title))).map((row) => row.slice(1).map(Number))
  await show(page, 'sales')
  await page.getByRole('tab', { name: 'Chart' }).click()
  expect(await numbers('amount by day and shop')).toEqual([
    [1.5, 10],
    [2.5, 30],
  ])

  await setting('Series').selectOption('None')
  await setting('Type').selectOption('Band')
  expect(await numbers('amount by day')).toEqual([
    [1.5, 10, 5.75],
    [2.5, 30, 16.25],
  ])
  await setting('Type').selectOption('Bar')
  await setting('X').selectOption('shop')
  await setting('Title').fill('Takings')
  await button(page, 'Save chart').click()
  await expect(page.getByText(/^Saved charts\/takings.yaml/)).toBeVisible()

  await show(page, 'Charts')
  await expect(page.getByRole('main').getByRole('alert')).toContainText('charts/broken.yaml:2')
  expect(await numbers('Takings')).toEqual([[4], [40]])
  await button(page, 'Edit chart').click()
  await setting('Aggregate').selectOption('Maximum')
  await button(page, 'Save chart').click()
  await expect(button(page, 'Edit chart')).toBeVisible()
  await expect.poll(() => numbers('Takings')).toEqual([[2.5], [30]])
  expect(readFileSync(path.join(folder, 'charts/takings.yaml'), 'utf8')).toContain('aggregate: max')

  await chart(page, 'Takings').getByRole('button', { name: 'Delete chart' }).click()
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click()
  await expect(page.getByRole('dialog')).toBeHidden()
  await expect(chart(page, 'Takings')).toBeHidden()
  expect(readdirSync(path.join(folder, 'charts'))).toEqual(['broken.yaml'])
})

test('saves a chart as images that stand alone', async ({ launch, temporaryFolder }) => {
  const app = await launch({ folder: temporaryFolder({ 'sales.csv': SALES }) })
  await show(app.page, 'sales')
  await app.page.getByRole('tab', { name: 'Chart' }).click()
  const out = temporaryFolder()
  async function image(format: string) {
    await button(app.page, 'Save as image').click()
    return savedBy(app, `Save as ${format}`, out)
  }

  const svg = String((await image('SVG')).bytes)
  for (const text of ['amount by day and shop', 'A&amp;B', 'North']) expect(svg).toContain(`>${text}</text>`)
  expect(svg).toContain('recharts-line-curve')
  expect(svg).not.toContain('var(')
  const png = await image('PNG')
  expect(png.name).toBe('amount-by-day-and-shop.png')
  expect(png.bytes.toString('latin1', 1, 4)).toBe('PNG')
  expect(png.bytes.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)![1]))
})

test('a result’s chart outlasts the result', async ({ launch, temporaryFolder }) => {
  const app = await launch({ folder: temporaryFolder({ 'sales.csv': SALES }) })
  await show(app.page, 'SQL')
  await runSql(app.page, 'SELECT shop, sum(amount) AS total FROM sales GROUP BY shop;')
  await app.page.getByRole('tab', { name: 'Chart' }).click()
  await button(app.page, 'Save chart').click()
  await expect(app.page.getByText(/^Saved charts/)).toBeVisible()

  const { page } = await app.restart()
  await show(page, 'Charts')
  expect(await chartValues(chart(page, 'total by shop'))).toEqual([
    ['A&B', '4.0'],
    ['North', '40.0'],
  ])
})
