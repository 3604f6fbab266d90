import assert from 'node:assert/strict'
import { mkdir, writeFile } from 'node:fs/promises'
import path from 'node:path'
import type { Locator, Page } from '@playwright/test'
import { scaled, type Settings } from '../harness/case'
import { query } from '../harness/duckdb'
import { median } from '../harness/measure'
import { runProcess, tarn } from '../harness/process'
import type { Target } from '../harness/report'
import { answerOpenDialog, withApp } from '../window/app'

const ROWS = 10_000_000
const TILES = 6
/** A person takes longer than this to read the page and choose a filter. */
const READING_MS = 3000

/** Two years of generated sales in 8 regions, 12 products and 3 channels. */
const salesSql = (rows: number): string => `
  SELECT
    TIMESTAMP '2023-01-01' + to_microseconds(CAST(i * (${731 * 86_400e6} / ${rows}) AS BIGINT)) AS sold_at,
    'Region ' || hash(i, 1) % 8 AS region,
    'Product ' || hash(i, 2) % 12 AS product,
    'Channel ' || hash(i, 3) % 3 AS channel,
    CAST(hash(i, 4) % 20000 / 100 AS DECIMAL(10, 2)) AS amount
  FROM range(${rows}) AS sales(i)`

const PIPELINE = `format: 1
sources:
  sales: { files: Files/raw/*.parquet, extra_columns: true }
`

const DASHBOARD = `format: 1
title: Sales
filters: [channel]
tiles:
  - kpi: { title: Revenue, table: sales, column: amount, number_format: exact }
  - kpi: { title: Average sale, table: sales, column: amount, aggregate: avg }
  - chart: { title: By day, table: sales, x: sold_at, grain: day, y: { column: amount, aggregate: sum } }
  - chart: { title: By region, type: bar, table: sales, x: region, y: amount }
  - chart: { title: By month, type: bar, table: sales, x: sold_at, grain: month, y: amount, series: channel, stacked: true }
  - pivot: { title: Averages, table: sales, rows: product, columns: { column: sold_at, grain: quarter }, values: { column: amount, aggregate: avg } }
`

/** The real window: filters of a dashboard of six tiles over one large table. */
export async function dashboard({ folder, scale, runs }: Settings): Promise<Target[]> {
  const root = path.join(folder, 'lakehouse')
  const raw = path.join(root, 'Files/raw/sales.parquet')
  for (const name of ['Files/raw', 'pipelines/shop', 'dashboards'])
    await mkdir(path.join(root, name), { recursive: true })
  await writeFile(path.join(root, 'pipelines/shop/pipeline.yaml'), PIPELINE)
  await writeFile(path.join(root, 'dashboards/sales.yaml'), DASHBOARD)
  await query(`COPY (${salesSql(scaled(ROWS, scale))}) TO '${raw}'`)
  await runProcess(tarn('run', root))

  return withApp(path.join(folder, 'settings'), async (app) => {
    const { page } = app
    const button = (name: string | RegExp): Locator => page.getByRole('button', { name })
    await answerOpenDialog(app, root)
    await page.getByRole('main').getByRole('button', { name: 'Open folder' }).click()
    const opening = await timeRedraw(page.getByRole('link', { name: 'Sales dashboard' }))
    console.log(`Opening it, which pre-aggregates: ${Math.round(opening)} ms`)
    await page.waitForTimeout(READING_MS)

    // No filter comes twice, so none is answered from the window's cache.
    const times: Record<string, number[]> = {
      'a click in the pivot': [],
      'a value filter': [],
      'a date range': [],
    }
    const conditions: Record<string, string> = {}
    async function measure(kind: string, target: Locator, condition: string): Promise<void> {
      times[kind]?.push(await timeRedraw(target))
      conditions[kind] = condition
      await checkRevenue(page, raw, Object.values(conditions))
    }
    for (let round = 0; round < Math.min(runs, 12); round++) {
      const [product, channel, days] = [
        `Product ${round}`,
        `Channel ${round % 3}`,
        [90, 30, 7][round % 3] ?? 7,
      ]
      await measure(
        'a click in the pivot',
        page.getByRole('rowheader', { name: product, exact: true }),
        `product = '${product}'`,
      )
      await button(/^channel:/).click()
      await measure(
        'a value filter',
        page.getByRole('dialog').getByRole('button', { name: channel }),
        `channel = '${channel}'`,
      )
      await page.keyboard.press('Escape')
      await button(/^Date range/).click()
      await measure('a date range', button(`Last ${days} days`), `sold_at >= DATE '2025-01-01' - ${days}`)
      await button('Reset').click()
      await page.locator('figure[aria-busy=true]').first().waitFor({ state: 'detached' })
      for (const kind of Object.keys(conditions)) conditions[kind] = 'TRUE'
    }
    return Object.entries(times).map(([kind, all]) => {
      console.log(`${kind}: ${all.map(Math.round).join(', ')} ms`)
      return {
        measure: `dashboard: ${kind} redraws six tiles, ms`,
        value: median(all),
        bound: 'at most',
        limit: 300,
      }
    })
  })
}

async function checkRevenue(page: Page, raw: string, conditions: string[]): Promise<void> {
  const [[expected] = []] = await query(
    `SELECT CAST(sum(amount) AS VARCHAR) FROM '${raw}' WHERE ${conditions.join(' AND ')}`,
  )
  assert.equal(await page.locator('[data-kpi-value]').first().textContent(), expected)
}

/** Milliseconds from a click to the painted frame in which no tile is waiting or changing any more, by the page's clock. */
function timeRedraw(target: Locator): Promise<number> {
  return target.evaluate(async (element: HTMLElement, tiles) => {
    const revenue = (): string | null | undefined => document.querySelector('[data-kpi-value]')?.textContent
    const before = revenue()
    let changes = 0
    const observer = new MutationObserver(() => changes++)
    observer.observe(document.body, { subtree: true, childList: true, attributes: true })
    const start = performance.now()
    element.click()
    // Charts draw over several frames, so the end is the last frame that changed anything.
    let end = start
    for (
      let quiet = 0;
      quiet < 5 ||
      revenue() === before ||
      document.querySelectorAll('figure[aria-busy=false]').length < tiles;
    ) {
      await new Promise(requestAnimationFrame)
      await new Promise((resolve) => setTimeout(resolve))
      if (changes > 0) end = performance.now()
      quiet = changes > 0 ? 0 : quiet + 1
      changes = 0
      if (performance.now() - start > 120_000) throw new Error('The dashboard never finished drawing.')
    }
    observer.disconnect()
    return end - start
  }, TILES)
}
