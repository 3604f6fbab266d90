import { readdirSync, readFileSync, mkdirSync } from 'node:fs'
import path from 'node:path'
import type { Page } from '@playwright/test'
import { chart, pointAt } from './support/charts'
import { addTile, exportAs, kpiChange, kpiValue, pivotCells } from './support/dashboards'
import { dragOver, drop } from './support/files'
import { keepForTheTour, picture } from './support/pictures'
import { button, lastRun } from './support/screens'
import { APRIL, EXPORTED_TWICE, FIRST_QUARTER, type Order, SHOP_FILES } from './support/shop-files'
import { expect, test } from './support/test'
import { applyStep, wranglerLoaded } from './support/wrangler'

const MOST_ACTIONS = 35
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr']

/** The window itself counts each press of the mouse or a key, each drop, each choice and each field that is filled. */
async function countActions(page: Page) {
  const count = await page.evaluateHandle(() => {
    const tally = { actions: 0 }
    for (const type of ['pointerdown', 'keydown', 'drop', 'input'])
      addEventListener(
        type,
        ({ target }) => {
          // A tick has been counted already, as a click.
          if (type !== 'input' || (target as HTMLInputElement).type !== 'checkbox') tally.actions++
        },
        { capture: true },
      )
    return tally
  })
  return () => count.evaluate(({ actions }) => actions)
}

// Every expected number is summed in whole cents from the shop's true records, which Tarn never sees.
const total = (orders: Order[]) => orders.reduce((sum, { cents }) => sum + cents, 0) / 100
const ofEspresso = (orders: Order[]) => orders.filter(({ product }) => product[1] === 'Espresso beans')
const monthOf = ({ day }: Order) => `${MONTHS[Number(day.slice(5, 7)) - 1]} 2025`

function groups(orders: Order[], keyOf: (order: Order) => string) {
  const keys = [...new Set(orders.map(keyOf))]
  return keys.map((key) => [key, orders.filter((order) => keyOf(order) === key)] as const)
}

function pivotOf(orders: Order[]) {
  const months = groups(orders, monthOf).map(([month]) => month)
  const row = (label: string, own: Order[]) => [
    label,
    ...months.map((month) => total(own.filter((order) => monthOf(order) === month)) || ''),
    total(own),
  ]
  const regions = groups(orders, ({ customer }) => customer[2]).sort(([a], [b]) => a.localeCompare(b))
  return [['Region', ...months, 'Total'], ...regions.map((group) => row(...group)), row('Total', orders)]
}

const sums = (orders: Order[], keyOf: (order: Order) => string) =>
  groups(orders, keyOf).map(([key, own]) => [key, total(own)] as const)

/** A cell as a number of whole cents' worth, if it holds a number. */
const figure = (text: string | null) =>
  text && /^[\d,.]+$/.test(text) ? Math.round(Number(text.replaceAll(',', '')) * 100) / 100 : text

/** The tables under Data in an exported dashboard, as rows of text without their headings. */
function exportedTables(html: string) {
  const data = /<section id="data".*<\/section>/s.exec(html)![0]
  return [...data.matchAll(/<table.*?<\/table>/gs)].map(([table]) =>
    [...table.matchAll(/<tr><td>(.*?)<\/td><\/tr>/g)].map(([, cells]) =>
      cells!.split('</td><td>').map(figure),
    ),
  )
}

test('three untidy files become a dashboard that takes next month and is handed over', async ({
  launch,
  temporaryFolder,
}) => {
  const outside = temporaryFolder(SHOP_FILES)
  const [orders, customers, products, april] = Object.keys(SHOP_FILES).map((name) => path.join(outside, name))
  const folder = path.join(temporaryFolder(), 'shop')
  mkdirSync(folder)
  keepForTheTour(SHOP_FILES)
  const app = await launch({ folder, firstStart: true })
  const { page } = app
  await expect(button(page, 'Import file')).toBeVisible()
  const actions = await countActions(page)
  const dialog = page.getByRole('dialog')
  const press = (name: string) => dialog.getByRole('button', { name, exact: true }).click()
  const rows = FIRST_QUARTER.length
  const lines = rows + EXPORTED_TWICE.length
  const [rowsText, linesText] = [rows, lines].map((count) => count.toLocaleString('en-US'))

  await test.step('import', async () => {
    await picture(page, 'empty', { inManual: false })
    await drop(page, customers!, orders!, products!)
    await expect(dialog.getByRole('list', { name: 'Tables' }).getByRole('listitem')).toHaveText([
      `orders${linesText} rows, 1 rejected`,
      'products6 rows',
      'customers12 rows',
    ])
    await dialog.getByLabel('Load Note').uncheck()
    await picture(page, 'import')
    await press('Import')
    await expect(page.getByRole('gridcell', { name: '2025-01-01' }).first()).toBeVisible()
    await expect(page.getByRole('columnheader', { name: /Note/ })).toBeHidden()
    await picture(page, 'table', { inManual: false })
  })

  await test.step('clean and join', async () => {
    const start = (name: string) => page.getByRole('option', { name, exact: true }).click()
    await button(page, 'Wrangle').click()
    await wranglerLoaded(page)
    await start('Drop duplicates')
    await applyStep(page, lines, rows)
    for (const key of ['code', 'customerid']) {
      await start('Join')
      await expect(page.getByLabel('Column there')).toHaveValue(key)
      await expect(page.getByRole('status', { name: 'Matches' })).toHaveText(
        `${rowsText} of ${rowsText} rows match.`,
      )
      if (key === 'code') await picture(page, 'join')
      await applyStep(page, rows, rows)
    }
    await start('Change case')
    const form = page.getByRole('form', { name: 'Change case' })
    await form.getByLabel('Column', { exact: true }).selectOption('Region')
    await form.getByLabel('Case', { exact: true }).selectOption('capitalized')
    await applyStep(page, rows, rows)
    await button(page, 'Save').click()
    await picture(page, 'save', { inManual: false })
    await press('Save')
    await expect(page.getByRole('rowheader', { name: 'orders_clean', exact: true })).toBeVisible()
    await expect(page.getByRole('link', { name: `orders_clean ${rowsText}` })).toBeVisible()
    await expect(lastRun(page)).toContainText('Succeeded')
    await picture(page, 'pipeline', { inManual: false })
  })

  const kpi = chart(page, 'Sum of Amount')
  const pivot = chart(page, 'Sum of Amount by Region and month')
  async function expectFigures(shown: Order[]) {
    await expect.poll(async () => figure(await kpiValue(kpi).textContent())).toBe(total(shown))
    await expect
      .poll(async () => (await pivotCells(pivot)).map((row) => row.map(figure)))
      .toEqual(pivotOf(shown))
    const [[, before], [month, latest]] = sums(shown, monthOf).slice(-2) as [
      [string, number],
      [string, number],
    ]
    const percent = Math.abs((latest / before - 1) * 100).toFixed(1)
    await expect(kpiChange(kpi)).toContainText(`${latest > before ? '+' : '−'}${percent}% ${month} vs`)
  }

  await test.step('build the dashboard', async () => {
    await page.getByRole('button', { name: 'New dashboard' }).click()
    await dialog.getByLabel('Title').fill('Sales')
    await press('Create')
    await picture(page, 'new-dashboard', { inManual: false })
    for (const noun of ['KPI', 'chart', 'chart'] as const) await addTile(page, noun)
    await addTile(page, 'pivot table', async () => {
      await dialog.getByLabel('Rows', { exact: true }).selectOption('Region')
      await picture(page, 'add-pivot', { inManual: false })
    })
    await expectFigures(FIRST_QUARTER)
  })

  await test.step('filter by a click', async () => {
    await pointAt(chart(page, 'Sum of Amount by Product'), 0.1)
    await page.mouse.down()
    await page.mouse.up()
    await expectFigures(ofEspresso(FIRST_QUARTER))
    await kpi.scrollIntoViewIfNeeded()
    await page.getByRole('heading', { level: 1 }).hover()
    await picture(page, 'dashboard')
  })

  const all = [...FIRST_QUARTER, ...APRIL]
  await test.step('add next month', async () => {
    const letGo = await dragOver(page, april!)
    await picture(page, 'dragging', { inManual: false })
    await letGo()
    await expect(dialog.getByLabel('Where to')).toHaveValue('add orders')
    await expect(dialog).toContainText('Goes to Files/orders/orders-2025-04.csv')
    await picture(page, 'next-month')
    await press('Add and run')
    await expectFigures(ofEspresso(all))
    await expect(kpiValue(kpi)).toHaveText(/\.\d\d$/)
    await picture(page, 'april', { inManual: false })
  })

  await test.step('export', async () => {
    const file = path.join(outside, 'sales.html')
    await exportAs(app, 'HTML file', file)
    const [kpiRows, days, bars, cells] = exportedTables(readFileSync(file, 'utf8'))
    const shown = ofEspresso(all)
    const months = sums(shown, monthOf)
    const compared = months
      .slice(-2)
      .reverse()
      .map(([month, sum]) => [`${month} (compared)`, sum])
    expect(kpiRows).toEqual([['All', total(shown)], ...compared, ...months])
    expect(days).toEqual(sums(shown, ({ day }) => day))
    // The chart that was clicked keeps its other bars.
    expect(bars).toEqual(sums(all, ({ product }) => product[1]).sort(([, a], [, b]) => b - a))
    expect(cells).toEqual(pivotOf(shown).slice(1))
  })

  expect(readdirSync(path.join(folder, 'pipelines'))).toEqual(['shop'])
  // One more for the system's Save dialog, which the window does not see.
  const taken = (await actions()) + 1
  test.info().annotations.push({ type: 'actions', description: String(taken) })
  expect(taken).toBeLessThanOrEqual(MOST_ACTIONS)
})
