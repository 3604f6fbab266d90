import assert from 'node:assert/strict'
import path from 'node:path'
import { literal } from '../../src/main/duckdb/quote'
import { FORMATS, writeTables } from '../data/many-tables'
import { scaled, type Settings } from '../harness/case'
import { query } from '../harness/duckdb'
import { inTurns, median, milliseconds } from '../harness/measure'
import type { Target } from '../harness/report'
import { answerOpenDialog, type App, withApp } from '../window/app'
import { timeStep } from '../window/timing'

const TABLES = 500
const COUNTS = 'nav section[aria-label=Other] li .tabular-nums:not(:empty)'

/** From Open folder to a sidebar that has every table's row count, in a newly started app. */
export async function folders({ folder, scale, runs }: Settings): Promise<Target[]> {
  const count = scaled(TABLES, scale)
  const targets: Target[] = []
  for (const format of FORMATS) {
    const root = path.join(folder, format)
    const tables = await writeTables(root, format, count)
    const times: number[] = []
    while (times.length < runs) {
      const settings = path.join(folder, `settings-${format}-${times.length}`)
      times.push(await withApp(settings, (app) => timeOpening(app, root, tables)))
    }
    const measure = `folders: ${count} ${format} tables with row counts`
    if (format !== 'csv') {
      targets.push({ measure: `${measure}, ms`, value: median(times), bound: 'at most', limit: 1000 })
      continue
    }
    const counts = [...tables.keys()].map(
      (name) => `SELECT count(*) FROM ${literal(path.join(root, `${name}.csv`))}`,
    )
    const [peer = []] = await inTurns([counts.join(';')], runs, (sql) => milliseconds(() => query(sql)))
    console.log(
      `CSV: the sidebar takes ${Math.round(median(times))} ms, and DuckDB's count(*) on each ${Math.round(median(peer))} ms.`,
    )
    targets.push({
      measure: `${measure}, tarn / duckdb`,
      value: median(times) / median(peer),
      bound: 'at most',
      limit: 1,
    })
  }
  return targets
}

async function timeOpening(app: App, root: string, tables: Map<string, number>): Promise<number> {
  await answerOpenDialog(app, root)
  const open = app.page.getByRole('main').getByRole('button', { name: 'Open folder' })
  const time = await timeStep(open, { action: 'click', shows: COUNTS, count: tables.size })
  const shown = await app.page
    .locator(COUNTS)
    .evaluateAll((counts) =>
      counts.map(
        (count) =>
          [count.previousSibling?.textContent, Number(count.textContent.replace(/\D/g, ''))] as const,
      ),
    )
  assert.deepEqual(new Map(shown), tables)
  return time
}
