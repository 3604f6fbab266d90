import { appendFileSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { openLakehouse, stepOf, type TestLakehouse } from '../../testing/lakehouse'
import { rowsInLog } from '../../testing/plain-delta'
import { pipelineFiles, readings, readingsPipeline } from '../../testing/readings-pipeline'

const copied = { sql: 'SELECT sensor, taken, value FROM readings', write: 'append', partition_by: ['sensor'] }
const hourly = {
  sql: `SELECT date_trunc('hour', taken) AS taken, sum(value)::BIGINT AS total FROM readings GROUP BY 1`,
  incremental: { time: 'taken', grain: 'hour' },
}
const row = (n: number) => `${n % 2 ? 'a/b' : 'c'},${new Date(Date.UTC(2024, 0, 1, n)).toISOString()},${n}`
const upTo = (count: number) => Array.from({ length: count }, (_, n) => n)
const values = async (lake: TestLakehouse, sql: string) => (await lake.tuples(sql)).flat()

async function batchByBatch(count: number) {
  const lake = await openLakehouse(readingsPipeline({ copied, hourly }))
  for (const n of upTo(count)) {
    // Later rows get earlier names, so that the order of loading is not that of the paths.
    lake.write({ [`Files/${9 - n}.csv`]: readings(row(n)) })
    await lake.run()
  }
  return lake
}

async function streamOnce(lake: TestLakehouse) {
  const [run] = await lake.workspace.lakehouse.runner.run({
    pipelines: [],
    full: false,
    trigger: 'continuous',
  })
  expect(run!.status).toBe('succeeded')
  return run!
}

test('optimize merges each partition in order, changes no row, and leaves nothing to recompute', async () => {
  const lake = await batchByBatch(5)
  expect((await lake.call('upkeep.optimize', {})).map(({ table, result }) => [table, result])).toEqual([
    ['copied', { filesBefore: 5, filesAfter: 2 }],
    ['hourly', { filesBefore: 5, filesAfter: 1 }],
    ['readings', { filesBefore: 5, filesAfter: 1 }],
  ])
  expect(await values(lake, 'SELECT value FROM readings')).toEqual([0, 1, 2, 3, 4])
  expect(await values(lake, `SELECT value FROM copied WHERE sensor = 'a/b'`)).toEqual([1, 3])
  expect(await rowsInLog(lake, 'copied', 'value')).toEqual([0, 1, 2, 3, 4])
  const commit = lake.read('Tables/readings/_delta_log/00000000000000000005.json')
  expect(commit.match(/"dataChange":\w+/g)).toEqual(Array(6).fill('"dataChange":false'))

  const versions = await lake.versions()
  expect((await lake.run()).steps.map(({ action }) => action)).toEqual(Array(3).fill('unchanged'))
  await lake.call('upkeep.optimize', {})
  expect(await lake.versions()).toEqual(versions)
})

test('after a compaction, corrected, deleted and new files are still applied incrementally', async () => {
  const lake = await batchByBatch(4)
  await lake.call('upkeep.optimize', {})
  lake.write({ 'Files/9.csv': readings('c,2024-01-01 00:30:00,100'), 'Files/new.csv': readings(row(7)) })
  lake.remove('Files/7.csv')
  const run = await lake.run()
  expect(['readings', 'hourly'].map((table) => stepOf(run, table).action)).toEqual([
    'incremental',
    'incremental',
  ])
  expect(await values(lake, 'SELECT total FROM hourly ORDER BY taken')).toEqual([100, 1, 3, 7])
  expect(await rowsInLog(lake, 'copied', 'value')).toEqual([1, 3, 7, 100])
})

test('a reader that lags behind a compaction takes each row once', async () => {
  const lake = await openLakehouse({ ...readingsPipeline({}), ...pipelineFiles('q', { copied }) })
  for (const n of upTo(4)) {
    lake.write({ [`Files/${n}.csv`]: readings(row(n)) })
    await lake.run({ pipelines: n === 0 ? [] : ['p'] })
    await lake.call('upkeep.optimize', { table: 'READINGS' })
  }
  expect(stepOf(await lake.run(), 'copied').summary).toBe('Appended the new rows')
  expect(await rowsInLog(lake, 'copied', 'value')).toEqual([0, 1, 2, 3])
})

test("optimize does not hide another program's commit", async () => {
  const lake = await batchByBatch(2)
  lake.write({ 'Tables/hourly/_delta_log/00000000000000000002.json': '{"commitInfo":{}}\n' })
  const [outcome] = await lake.call('upkeep.optimize', { table: 'hourly' })
  expect(outcome!.error?.message).toContain('changed outside its pipeline')
  expect(stepOf(await lake.run(), 'hourly').action).toBe('rebuilt')
})

test('a stream compacts and checkpoints by itself, and a failed checkpoint is only a warning', async () => {
  const lake = await openLakehouse({ ...readingsPipeline({ hourly }), 'Files/live.csv': readings(row(0)) })
  await lake.run()
  const log = (table: string) => path.join(lake.root, 'Tables', table, '_delta_log')
  const blocked = path.join(log('readings'), '_last_checkpoint')
  mkdirSync(blocked)
  const warnings: string[] = []
  for (let n = 1; n < 22; n++) {
    if (warnings.length === 1) rmSync(blocked, { recursive: true })
    appendFileSync(path.join(lake.root, 'Files/live.csv'), `${row(n)}\n`)
    const { steps } = await streamOnce(lake)
    expect(steps.map(({ action }) => action)).toEqual(['incremental', 'incremental'])
    if (warnings.length === 1) warnings.push('mended')
    warnings.push(...steps.flatMap((step) => step.warnings))
  }
  expect(warnings).toEqual([expect.stringContaining('readings is up to date, but its checkpoint'), 'mended'])
  expect(await values(lake, 'SELECT value FROM readings')).toEqual(upTo(22))
  expect(await rowsInLog(lake, 'hourly', 'total')).toEqual(upTo(22))
  // Two files of eight batches each, and the six batches since.
  for (const table of ['readings', 'hourly']) {
    expect(await lake.dataFiles(table)).toHaveLength(8)
    expect(readdirSync(log(table))).toContain('_last_checkpoint')
  }
})
