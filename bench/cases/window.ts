import assert from 'node:assert/strict'
import { readFile } from 'node:fs/promises'
import path from 'node:path'
import type { Locator, Page } from '@playwright/test'
import { createStocksLakehouse, DAYS, SECONDS_PER_DAY, SYMBOLS, tickFiles } from '../data/ticks'
import { scaled, type Settings } from '../harness/case'
import { median } from '../harness/measure'
import type { Target } from '../harness/report'
import { answerOpenDialog, type App, withApp } from '../window/app'
import { longestBlocks, timeStep } from '../window/timing'

const ROWS_PER_DAY = SECONDS_PER_DAY * SYMBOLS.length
const ROWS = '[role=grid][aria-busy=false] [role=rowheader]'
const CURVE = 'figure[aria-busy=false] .recharts-line-curve'
/** Enough to go from the whole month to less than a day. */
const ZOOMS = 6

/** The real window: a run of the main job, then its bronze table and its charts. */
export async function appWindow({ folder, scale, runs }: Settings): Promise<Target[]> {
  const days = scaled(DAYS, scale)
  const root = path.join(folder, 'lakehouse')
  await createStocksLakehouse(root, days)
  return withApp(path.join(folder, 'settings'), async (app) => {
    const { page } = app
    await answerOpenDialog(app, root)
    await page.getByRole('main').getByRole('button', { name: 'Open folder' }).click()
    const blocks = await watchRun(app)
    const rounds: Awaited<ReturnType<typeof browse>>[] = []
    for (let round = 0; round < runs; round++) rounds.push(await browse(page, days))

    await link(page, 'raw_stock_data').click()
    const drawn = await timeStep(page.getByRole('tab', { name: 'Chart' }), { action: 'click', shows: CURVE })
    const raw = await zoomIn(page.getByRole('figure'))
    const zooms = Array.from({ length: ZOOMS }, (_, step) =>
      median(rounds.map(({ times }) => times[step] ?? NaN)),
    )
    console.log(`Zooms of the Price chart: ${zooms.map(Math.round).join(', ')} ms`)
    console.log(
      `A chart of the bronze table: ${Math.round(drawn)} ms; its zooms: ${raw.times.map(Math.round).join(', ')} ms`,
    )

    const atMost = (measure: string, value: number, limit: number): Target => ({
      measure: `window: ${measure}`,
      value,
      bound: 'at most',
      limit,
    })
    return [
      atMost('first rows, ms', median(rounds.map(({ first }) => first)), 200),
      atMost('a jump to the middle, ms', median(rounds.map(({ middle }) => middle)), 200),
      atMost('slowest zoom of the Price chart, ms', Math.max(...zooms), 200),
      atMost('slowest zoom of a chart of bronze, ms', Math.max(...raw.times), 200),
      atMost('points in a series', Math.max(raw.points, ...rounds.map(({ points }) => points)), 2000),
      atMost('longest block of the main process in a run, ms', blocks.main, 50),
      atMost('longest block of the page in a run, ms', blocks.page, 50),
    ]
  })
}

function link(page: Page, name: string): Locator {
  return page
    .getByRole('navigation', { name: 'Sidebar' })
    .getByRole('link', { name: new RegExp(`^${name}`) })
    .and(page.locator(':not([aria-label=Dashboards] *)'))
    .first()
}

async function watchRun(app: App): ReturnType<typeof longestBlocks> {
  const runAll = app.page.getByRole('main').getByRole('button', { name: 'Run all', exact: true })
  await app.page.getByText('Not built yet').first().waitFor()
  // The run ends with its chart. Playwright's own waiting would add work to the page's thread.
  const blocks = await longestBlocks(app, async () => {
    console.log(
      `Run all, until its chart is drawn: ${Math.round(await timeStep(runAll, { action: 'click', shows: CURVE }))} ms`,
    )
  })
  await app.page.getByRole('status', { name: 'Last run' }).getByText('Succeeded').waitFor()
  return blocks
}

/** Starts from a reloaded page, which remembers no rows and no points. */
async function browse(
  page: Page,
  days: number,
): Promise<{ first: number; middle: number; times: number[]; points: number }> {
  await link(page, 'Overview').click()
  await page.reload()
  await page.locator(CURVE).first().waitFor()
  const first = await timeStep(link(page, 'raw_stock_data'), { action: 'click', shows: ROWS })
  assert.equal(await checkTopRow(page, days), 0)
  const grid = page.getByRole('grid', { name: 'Rows' })
  assert.equal(await grid.getAttribute('aria-rowcount'), String(days * ROWS_PER_DAY + 1))
  const middle = await timeStep(grid, { action: 'scroll-to-middle', shows: ROWS })
  assert.ok(
    Math.abs((await checkTopRow(page, days)) - (days * ROWS_PER_DAY) / 2) < 100,
    'The grid is not at the middle.',
  )
  await link(page, 'Stock').click()
  await page.locator(CURVE).first().waitFor()
  return { first, middle, ...(await zoomIn(page.getByRole('figure', { name: 'Price' }))) }
}

/** Compares the top row's exact values with its line in the raw file that it names, and gives its place in the table. */
async function checkTopRow(page: Page, days: number): Promise<number> {
  const row = page.getByRole('grid', { name: 'Rows' }).getByRole('row').nth(1)
  const index = Number(await row.getAttribute('aria-rowindex')) - 2
  const [symbol, price, time = ''] = await row
    .getByRole('gridcell')
    .evaluateAll((cells: HTMLElement[]) => cells.map(({ title }) => title))
  const file = (await tickFiles(days)).find((name) => name.includes(time.slice(0, 10))) ?? ''
  const place = index % ROWS_PER_DAY
  const line = (await readFile(file, 'utf8')).split('\n', place + 2)[place + 1]?.split(',') ?? []
  assert.deepEqual([symbol, Number(price), time], [line[0], Number(line[1] || NaN), line[2]])
  return index
}

/** Each zoom's time, and the most points that any drawn line had. */
async function zoomIn(figure: Locator): Promise<{ times: number[]; points: number }> {
  const times: number[] = []
  let points = 0
  // Another chart of the screen must not pass for this one's answer.
  const shows = CURVE.replace(
    'figure',
    `figure[aria-label=${JSON.stringify(await figure.getAttribute('aria-label'))}]`,
  )
  const zoom = figure.getByRole('button', { name: 'Zoom in' })
  while (times.length < ZOOMS && (await zoom.getAttribute('aria-disabled')) !== 'true') {
    times.push(await timeStep(zoom, { action: 'click', shows }))
    const lengths = await figure
      .locator('.recharts-line-curve')
      .evaluateAll((curves) => curves.map((curve) => curve.getAttribute('d')?.match(/[ML]/g)?.length ?? 0))
    assert.ok(lengths.length > 0 && lengths.every((length) => length > 0), 'A line of the chart is empty.')
    points = Math.max(points, ...lengths)
  }
  return { times, points }
}
