import { describe, expect, it, onTestFinished, vi } from 'vitest'
import type { Run } from '@shared/contract/runs'
import { readRuns } from '../../history/read-runs'
import { openLakehouse, stepOf, type TestLakehouse } from '../../testing/lakehouse'
import { pipelineFiles, readings, readingsPipeline } from '../../testing/readings-pipeline'

const ONE_FILE = { 'Files/a.csv': readings('a,2024-01-01 10:00:00,1', 'b,2024-01-01 11:00:00,2') }
const ENDLESS = 'SELECT sum(hash(i) % 7) AS n FROM range(1000000000000) r(i)'
const statuses = (run: Run) => Object.fromEntries(run.steps.map(({ table, status }) => [table, status]))

function whenRunning(lake: TestLakehouse, table: string) {
  return new Promise<void>((resolve) =>
    lake.workspace.subscribe((event) => {
      if (event.type === 'run-changed' && stepOf(event.run, table)?.status === 'running') resolve()
    }),
  )
}

describe('a run', () => {
  it('writes no new version when nothing is new', async () => {
    const lake = await openLakehouse({
      ...ONE_FILE,
      ...readingsPipeline({ total: { sql: 'SELECT sum(value) AS n FROM readings' } }),
    })
    await lake.run()
    const again = await lake.run()
    expect(again.steps.map(({ action }) => action)).toEqual(['unchanged', 'unchanged'])
    expect(await lake.versions()).toEqual({ readings: 0, total: 0 })
  })

  it('follows an edit to a pipeline that had long been unchanged', async () => {
    const lake = await openLakehouse({
      ...ONE_FILE,
      ...readingsPipeline({ total: { sql: 'SELECT 1 AS n' } }),
    })
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 60_000 })
    onTestFinished(() => void vi.useRealTimers())
    await lake.run()
    lake.write(readingsPipeline({ total: { sql: 'SELECT 22 AS n' } }))
    await lake.run()
    expect(await lake.tuples('FROM total')).toEqual([[22]])
  })

  it('stores how far it has come while a step takes long', async () => {
    const lake = await openLakehouse({ ...ONE_FILE, ...readingsPipeline({ endless: { sql: ENDLESS } }) })
    const running = lake.attempt()
    await expect
      .poll(async () => (await readRuns(lake.root, { limit: 1 })).map(statuses), { timeout: 20_000 })
      .toEqual([{ readings: 'succeeded', endless: 'running' }])
    await lake.call('runs.cancel', {})
    await running
  })

  it('leaves a failing table as it was, skips what reads it, and finishes the rest', async () => {
    const lake = await openLakehouse({
      ...ONE_FILE,
      ...readingsPipeline({
        fragile: {
          sql: "SELECT CASE WHEN value > 2 THEN error('too large') ELSE value END AS n FROM readings",
        },
        below: { sql: 'FROM fragile' },
        beside: { sql: 'SELECT value FROM readings' },
      }),
      ...pipelineFiles('q', { chained: { sql: 'FROM below' } }),
    })
    await lake.run()
    lake.write({ 'Files/b.csv': readings('c,2024-01-02 10:00:00,3') })
    const [p, q] = await lake.attempt()
    expect({ ...statuses(p!), ...statuses(q!) }).toEqual({
      readings: 'succeeded',
      fragile: 'failed',
      below: 'skipped',
      beside: 'succeeded',
      chained: 'skipped',
    })
    expect(stepOf(p!, 'fragile').error).toMatchObject({
      message: 'too large',
      file: 'pipelines/p/fragile.sql',
    })
    expect(await lake.versions()).toEqual({ readings: 1, fragile: 0, below: 0, beside: 1, chained: 0 })
  })

  it.each([
    ['SELECT\n  value,\n  valeu + 1\nFROM readings', 3, '"valeu" not found'],
    ['SELECT *\nFROM Reedings', 2, 'no table named Reedings'],
  ])('points at the line of %j', async (sql, line, message) => {
    const lake = await openLakehouse(readingsPipeline({ t: { sql } }))
    const [run] = await lake.attempt()
    expect(stepOf(run!, 't').error).toMatchObject({
      file: 'pipelines/p/t.sql',
      line,
      message: expect.stringContaining(message),
    })
  })

  it('tells its progress, answers other requests meanwhile, and stops when cancelled', async () => {
    const lake = await openLakehouse({
      ...ONE_FILE,
      ...readingsPipeline({ slow: { sql: ENDLESS }, after: { sql: 'FROM slow' } }),
    })
    const progress = new Set<number | null>()
    lake.workspace.subscribe((event) => {
      if (event.type === 'run-changed') progress.add(stepOf(event.run, 'readings').progress)
    })
    const running = whenRunning(lake, 'slow')
    const attempt = lake.attempt()
    await running
    expect([...progress]).toEqual([null, 1])
    expect(await lake.tuples('SELECT count(*) FROM readings')).toEqual([[2]])
    expect(await lake.call('runs.list', {})).toMatchObject([{ status: 'running' }])
    await lake.call('runs.cancel', {})
    const [run] = await attempt
    expect([run!.status, statuses(run!)]).toEqual([
      'cancelled',
      { readings: 'succeeded', slow: 'cancelled', after: 'cancelled' },
    ])
    expect(await lake.versions()).toEqual({ readings: 0 })
  })

  it.each([
    ['another pipeline', pipelineFiles('a', { t: { sql: 'SELECT 1 AS n' } })],
    ['the user', { 'Tables/t/notes.csv': 'n\n1\n' }],
  ])('never overwrites a table made by %s', async (_, files) => {
    const lake = await openLakehouse({ ...files, ...pipelineFiles('b', { t: { sql: 'SELECT 2 AS n' } }) })
    const runs = await lake.attempt()
    expect(runs.at(-1)!.steps[0]!.error?.message).toContain('did not create this table')
    expect((await lake.versions()).t ?? 0).toBe(0)
  })
})

describe('the history', () => {
  it('gives back each run exactly, newest first, after a restart', async () => {
    const lake = await openLakehouse({
      ...ONE_FILE,
      ...readingsPipeline({
        t: { sql: 'FROM readings', expectations: [{ name: 'small', check: 'value < 2', action: 'drop' }] },
      }),
    })
    const good = await lake.run()
    lake.write({ 'pipelines/p/t.sql': 'SELECT nope' })
    const [bad] = await lake.attempt()
    await lake.workspace.close()

    const reopened = await openLakehouse({}, lake.root)
    expect(stepOf(good, 't')).toMatchObject({ rowsIn: 2, rowsOut: 1, rowsDropped: 1 })
    expect(await reopened.call('runs.list', {})).toEqual([bad, good])
    expect(await reopened.call('runs.list', { status: 'succeeded' })).toEqual([good])
  })

  it('is all that is lost with .tarn', async () => {
    const lake = await openLakehouse({ ...ONE_FILE, ...readingsPipeline({ t: { sql: 'FROM readings' } }) })
    await lake.run()
    lake.remove('.tarn')
    expect(await lake.call('runs.list', {})).toEqual([])
    expect((await lake.run()).steps.map(({ action }) => action)).toEqual(['unchanged', 'unchanged'])
  })
})
