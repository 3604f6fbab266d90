import { readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { parse } from 'yaml'
import { chart, dragToZoom, pointAt } from './support/charts'
import {
  addTile,
  exportAs,
  kpiChange,
  kpiValue,
  pageFilters,
  pivotCells,
  showDashboard,
} from './support/dashboards'
import { button, show } from './support/screens'
import { expect, tarn, test } from './support/test'

const MARKUP = '<b>West</b>'
/** One sale a day in each shop, from 1 January to 10 April 2024: 30 in East, 20 in North and 10 in West. */
const SHOPS = { East: 30, North: 20, [MARKUP]: 10 }
const DAYS = Array.from({ length: 101 }, (_, day) =>
  new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10),
)
const FILES = {
  'Files/raw/sales/a.csv': [
    'day,shop,amount',
    ...DAYS.flatMap((day) => Object.entries(SHOPS).map((sale) => [day, ...sale].join(','))),
  ].join('\n'),
  'targets.csv': 'quota\n5000\n',
  'pipelines/shop/pipeline.yaml': `format: 1
sources:
  sales:
    files: Files/raw/sales/*
    columns: { day: { type: date }, shop: { type: string }, amount: { type: int } }
`,
}
const BOARD = `format: 1
title: Board
filters: [shop]
tiles:
  - kpi: { title: Revenue, table: sales, column: amount }
  - kpi: { title: Quota, table: targets, column: quota }
  - chart: { title: Daily, table: sales, x: day, grain: day, y: { column: amount, aggregate: sum } }
  - chart: { title: Shops, type: bar, table: sales, x: shop, y: amount, sort: descending }
  - pivot: { title: Means, table: sales, rows: shop, columns: { column: day, grain: month }, values: { column: amount, aggregate: avg } }
`

test('builds a dashboard from suggestions, and arranges it by mouse and by keyboard', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(FILES)
  await tarn('run', folder)
  const { page } = await launch({ folder })
  const places = () =>
    parse(readFileSync(path.join(folder, 'dashboards/sales.yaml'), 'utf8')).tiles.map(
      ({ at }: { at: object }) => Object.values(at).join(' '),
    )

  await button(page, 'New dashboard').click()
  await page.getByRole('textbox', { name: 'Title' }).fill('Sales')
  await page.keyboard.press('Enter')
  for (const noun of ['chart', 'KPI', 'chart', 'pivot table'] as const) await addTile(page, noun)

  const kpi = chart(page, 'Sum of amount')
  await expect(kpiValue(kpi)).toHaveText('6,060')
  await expect(kpiChange(kpi)).toHaveText('No change Apr 1 – 10 so far vs Mar 1 – 10')
  await expect
    .poll(() => pivotCells(chart(page, 'Sum of amount by shop and month')))
    .toEqual([
      ['shop', 'Jan 2024', 'Feb 2024', 'Mar 2024', 'Apr 2024', 'Total'],
      [MARKUP, '310', '290', '310', '100', '1,010'],
      ['East', '930', '870', '930', '300', '3,030'],
      ['North', '620', '580', '620', '200', '2,020'],
      ['Total', '1,860', '1,740', '1,860', '600', '6,060'],
    ])
  await expect.poll(places).toEqual(['0 3 6 7', '0 0 12 3', '6 3 6 7', '0 10 12 7'])

  await kpi.hover()
  const box = (await kpi.boundingBox())!
  const column = (box.width + 12) / 12
  async function drag(from: [number, number], by: number) {
    await page.mouse.move(...from)
    await page.mouse.down()
    await page.mouse.move(from[0] + by, from[1], { steps: 5 })
    await page.mouse.up()
  }
  await drag([box.x + box.width - 6, box.y + box.height - 6], -4 * column)
  await expect.poll(places).toContain('0 0 8 3')
  await drag([box.x + 40, box.y + 20], 2 * column)
  await expect.poll(places).toContain('2 0 8 3')
  await kpi.getByRole('button', { name: /^Move/ }).focus()
  for (const key of ['ArrowLeft', 'Shift+ArrowDown', 'ArrowDown']) await page.keyboard.press(key)
  await expect.poll(places).toEqual(['0 0 6 7', '1 7 8 4', '6 0 6 7', '0 11 12 7'])

  await kpi.getByRole('button', { name: 'Tile menu' }).click()
  await page.getByRole('menuitem', { name: 'Remove' }).click()
  await expect(kpi).toBeHidden()
  await button(page, 'Undo').click()
  await expect(kpiValue(kpi)).toHaveText('6,060')

  await show(page, 'targets')
  await page.getByRole('tab', { name: 'Chart' }).click()
  await button(page, 'Add to dashboard').click()
  await page.getByRole('menuitem', { name: 'Sales' }).click()
  await expect(page.getByRole('figure')).toHaveCount(5)
})

test('filters by clicks and drags, leads to the rows, follows its files, and exports', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({ ...FILES, 'dashboards/board.yaml': BOARD })
  await tarn('run', folder)
  const app = await launch({ folder })
  const { page, electron } = app
  await showDashboard(page, 'Board')
  const [revenue, shops, means] = [
    kpiValue(chart(page, 'Revenue')),
    chart(page, 'Shops'),
    chart(page, 'Means'),
  ]
  async function clickBar(share: number) {
    await pointAt(shops, share)
    await page.mouse.down()
    await page.mouse.up()
  }

  await clickBar(1 / 6)
  await expect(revenue).toHaveText('3,030')
  await expect(chart(page, 'Quota').getByRole('note')).toHaveText('Not filtered by shop')
  await page.keyboard.down('Shift')
  await clickBar(5 / 6)
  await page.keyboard.up('Shift')
  await expect(revenue).toHaveText('4,040')
  await shops.getByRole('button', { name: 'Show rows' }).click()
  await expect(page.getByRole('dialog').getByRole('status')).toHaveText('202 of 303 rows')
  await page.getByRole('dialog').getByRole('button', { name: 'Close' }).click()
  await button(page, 'Reset').click()

  // Of days 0 to 100, this holds 31 to 59: February.
  await dragToZoom(chart(page, 'Daily'), 0.305, 0.595)
  await expect(revenue).toHaveText('1,740')
  await expect(kpiChange(chart(page, 'Revenue'))).toHaveText('−6.5% Feb 2024 vs Jan')
  await button(page, 'Remove filter: Feb 2024').click()
  await means.getByRole('rowheader', { name: MARKUP }).focus()
  for (const key of ['ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key)
  await expect(revenue).toHaveText('930')
  await page.keyboard.press('Enter')

  await button(page, 'shop: All').click()
  await page.getByRole('dialog').getByRole('button', { name: MARKUP }).click()
  await page.keyboard.press('Escape')
  await button(page, 'Date range: All time').click()
  await page.getByRole('button', { name: 'Last 7 days' }).click()
  await expect(revenue).toHaveText('70')
  await button(page, 'Save as default').click()
  await expect(pageFilters(page).getByRole('button', { name: 'Reset' })).toBeHidden()

  writeFileSync(path.join(folder, 'Files/raw/sales/b.csv'), `day,shop,amount\n2024-04-11,${MARKUP},500\n`)
  await expect(chart(page, 'Revenue').getByText('Stale')).toBeVisible()
  await tarn('run', folder)
  await expect(revenue).toHaveText('560')
  const file = path.join(folder, 'dashboards/board.yaml')
  writeFileSync(file, readFileSync(file, 'utf8').replace('title: Board', 'title: By hand'))
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('By hand')

  const out = temporaryFolder()
  await exportAs(app, 'HTML file', path.join(out, 'window.html'))
  await tarn('report', folder, 'board', '--out', path.join(out, 'command.html'))
  const data = (name: string) =>
    /<section id="data".*<\/section>/s.exec(readFileSync(path.join(out, name), 'utf8'))![0]
  expect(data('window.html')).toContain('<tr><td>All</td><td>560</td></tr>')
  expect(data('command.html')).toBe(data('window.html'))
  if (electron) {
    await exportAs(app, 'PDF', path.join(out, 'board.pdf'))
    expect(readFileSync(path.join(out, 'board.pdf'), 'latin1')).toMatch(
      /^%PDF-.*\/MediaBox \[0 0 84\d.*\/FontName/s,
    )
  }

  const url = pathToFileURL(path.join(out, 'command.html')).href
  const opened = electron ? electron.waitForEvent('window') : page.context().newPage()
  await electron?.evaluate(({ BrowserWindow }) => {
    void new BrowserWindow({ width: 1200, height: 900, webPreferences: { partition: 'reader' } }).loadURL(
      'about:blank',
    )
  })
  const report = await opened
  const troubles: string[] = []
  report.on('pageerror', ({ message }) => troubles.push(message))
  report.on('request', (request) => request.url() === url || troubles.push(request.url()))
  await (electron
    ? electron.evaluate(
        ({ BrowserWindow }, file) =>
          BrowserWindow.getAllWindows()
            .find(({ webContents }) => webContents.getURL() === 'about:blank')!
            .loadURL(file),
        url,
      )
    : report.goto(url))
  await expect(kpiValue(chart(report, 'Revenue'))).toHaveText('560')
  await expect(report.locator('header')).toContainText(`Apr 5 – 11, 2024shop: ${MARKUP}`)
  await chart(report, 'Shops').getByRole('application').hover()
  await expect(chart(report, 'Shops').locator('.recharts-tooltip-wrapper')).toContainText('560')
  await expect(report.locator('b')).toHaveCount(0)
  expect(troubles).toEqual([])
})
