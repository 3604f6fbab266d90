import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { openLakehouse, type TestLakehouse } from '../../testing/lakehouse'
import { readings, readingsPipeline } from '../../testing/readings-pipeline'

const incremental = { time: 'taken', grain: 'day' }
const total = (period: string) => ({
  sql: `SELECT date_trunc('${period}', taken) AS taken, sum(value) AS n FROM readings GROUP BY 1`,
  incremental,
})

/** Edits the last commit into what version 0.1.0 would have written: no mark of proof, and perhaps the old rows kept. */
function asReleased(lake: TestLakehouse, table: string, keepsOldRows: boolean) {
  const log = path.join(lake.root, 'Tables', table, '_delta_log')
  for (const name of readdirSync(log)) {
    const isLast = name.endsWith('1.json')
    const lines = readFileSync(path.join(log, name), 'utf8').split('\n')
    const isLost = (line: string) => isLast && keepsOldRows && /^\{"(add|remove)"/.test(line)
    writeFileSync(
      path.join(log, name),
      lines.filter((line) => !line.includes('tarn:proven') && !isLost(line)).join('\n'),
    )
  }
}

it('rebuilds, once, only the table that version 0.1.0 left wrong, and those that read it', async () => {
  const tables = {
    wrong: total('month'),
    lucky: total('year'),
    daily: total('day'),
    below: { sql: 'FROM wrong' },
  }
  const written = await openLakehouse({
    'Files/1.csv': readings('a,2024-01-01 10:00:00,60'),
    ...readingsPipeline(tables),
  })
  await written.run()
  written.write({ 'Files/2.csv': readings('a,2024-01-20 10:00:00,12') })
  await written.run()
  for (const table of Object.keys(tables)) asReleased(written, table, ['wrong', 'below'].includes(table))

  const lake = await openLakehouse({}, written.root)
  const staleTables = async () =>
    (await lake.call('pipelines.list', {}))[0]!.tables.flatMap(({ name, stale }) => (stale ? name : []))
  expect(await lake.tuples('SELECT n FROM below')).toEqual([[60]])
  expect(await staleTables()).toEqual(['wrong', 'lucky', 'below'])

  const before = await lake.versions()
  expect((await lake.run()).steps.map(({ summary }) => summary)).toEqual([
    'No new files',
    'Rebuilt: an earlier version of Tarn left wrong rows in it',
    'Up to date',
    'Up to date',
    'Rebuilt: wrong was rebuilt',
  ])
  expect(await lake.tuples('SELECT n FROM below')).toEqual([[72]])
  expect(await staleTables()).toEqual([])

  lake.remove('.tarn/confirmed')
  await lake.run()
  expect(await lake.versions()).toEqual({ ...before, wrong: 2, below: 2 })
})
