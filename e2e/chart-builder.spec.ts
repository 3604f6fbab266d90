import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { chart, chartValues, choose } from './support/charts'
import { savedBy } from './support/files'
import { addFilter, grid } from './support/grid'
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
  expect(await numbers('Sum of amount by day and shop')).toEqual([
    [1.5, 10],
    [2.5, 30],
  ])

  await setting('Series').selectOption('None')
  await setting('Type').selectOption('Band')
  expect(await numbers('Range of amount by day')).toEqual([
    [1.5, 10, 11.5],
    [2.5, 30, 32.5],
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
  await expect(chart(page, 'Takings').getByRole('list', { name: 'Legend' })).toHaveText('Maximum amount')
  expect(await numbers('Takings')).toEqual([[2.5], [30]])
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
  for (const text of ['Sum of amount by day and shop', 'A&amp;B', 'North'])
    expect(svg).toContain(`>${text}</text>`)
  expect(svg).toContain('recharts-line-curve')
  expect(svg).not.toContain('var(')
  const png = await image('PNG')
  expect(png.name).toBe('Sum-of-amount-by-day-and-shop.png')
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
  expect(await chartValues(chart(page, 'Sum of total by shop'))).toEqual([
    ['North', '40.0'],
    ['A&B', '4.0'],
  ])
})

test('a chart follows the grid’s filter, and ranks, labels and formats its values', async ({
  launch,
  temporaryFolder,
}) => {
  const orders = [
    'day,year,shop,till,amount',
    '2024-01-01,2024,North,a,2771.3099999999995',
    '2024-01-02,2024,East,a,0.0004',
    '2024-01-02,2024,South,b,900',
    '2024-01-09,2024,South,a,100',
    '2024-01-10,2024,West,b,50',
    '2023-12-31,2023,West,b,7000',
  ]
  const { page } = await launch({ folder: temporaryFolder({ 'orders.csv': orders.join('\n') }) })
  const setting = (name: string) =>
    page.getByRole('form', { name: 'Chart settings' }).getByLabel(name, { exact: true })
  const figure = page.getByRole('figure')
  const plot = figure.getByRole('application')
  const cells = grid(page).getByRole('row').nth(1).getByRole('gridcell')
  await show(page, 'orders')

  await test.step('the grid rounds for the eye alone', async () => {
    await expect(cells).toHaveText(['2024-01-01', '2024', 'North', 'a', '2,771.31'])
    await button(page, 'Formats').click()
    await page.getByRole('dialog').getByLabel('Column').selectOption('amount')
    await page.getByRole('dialog').getByLabel('Number format').selectOption('Compact')
    await page.keyboard.press('Escape')
    await cells.getByText('2.77K').dblclick()
    await expect(page.getByRole('dialog')).toContainText('2771.3099999999995')
    await page.keyboard.press('Escape')
  })

  await test.step('the chart has the filter, and says so', async () => {
    await addFilter(page, 'year', 'is', '2024')
    await expect(page.getByText('5 of 6 rows')).toBeVisible()
    await page.getByRole('tab', { name: 'Chart' }).click()
    await expect(figure).toContainText('Filtered: year is 2024')
  })

  await test.step('a series is hidden from the legend', async () => {
    await setting('Type').selectOption('Bar')
    await setting('X').selectOption('shop')
    await expect(plot.locator('[data-series]')).toHaveCount(5)
    await figure.getByRole('button', { name: 'b', exact: true }).click()
    await expect(plot.locator('[data-series]')).toHaveCount(3)
  })

  await test.step('the top bars have their values', async () => {
    await setting('Series').selectOption('None')
    await setting('Show').selectOption('Top 3')
    await setting('Number format').selectOption('Currency')
    await setting('Value labels').check()
    await expect(plot.locator('[data-series]')).toHaveText(['$2,771.31', '$1,000.00', '$50.00'])
    await expect(figure.getByRole('status')).toHaveText('Top 3 of 4')
  })

  await test.step('the settings outlast a look at the rows', async () => {
    await page.getByRole('tab', { name: 'Data' }).click()
    await expect(page.getByText('5 of 6 rows')).toBeVisible()
    await page.getByRole('tab', { name: 'Chart' }).click()
    await expect(setting('Show')).toHaveValue('3')
  })

  await test.step('a calendar of one till is read by keyboard', async () => {
    await setting('Type').selectOption('Calendar')
    await setting('Picker').selectOption('till')
    await choose(figure, 'till', 'a')
    await expect(plot.locator('[data-day]')).toHaveCount(3)
    await plot.focus()
    await page.keyboard.press('ArrowRight')
    await expect(figure.getByRole('tooltip')).toHaveText(/^2024-01-02\s*Sum of amount\$0.0004$/)
  })
})
