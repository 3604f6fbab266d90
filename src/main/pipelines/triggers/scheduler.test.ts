import { appendFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { writeFiles as writeDataFiles } from '../../delta/write/write'
import { acquireLock } from '../../history/run-lock'
import { pipelineFiles, readings, readingsPipeline } from '../../testing/readings-pipeline'
import { HOUR, MINUTE, SECOND, triggeredLakehouse } from './testing/triggered-lakehouse'

const total = { total: { sql: 'SELECT sum(value) AS value FROM readings' } }
const row = (value: number) => `a,2026-01-01 00:00:00,${value}`
const folder = (settings: object) => ({
  ...readingsPipeline(total, settings),
  'Files/1.csv': readings(row(1)),
})
const broken = (settings: object) => pipelineFiles('p', { t: { sql: 'SELECT * FROM absent' } }, settings)
const daily = { cron: '0 6 * * *', timezone: 'UTC' }

describe('a continuous trigger', () => {
  it('loads new files and lines once, also those that came while Tarn was closed', async () => {
    const { lake, pass, whileClosed, runs } = await triggeredLakehouse(folder({ trigger: 'continuous' }))
    appendFileSync(path.join(lake.root, 'Files/1.csv'), `${row(10)}\n`)
    await pass(MINUTE)
    await pass(MINUTE)
    expect(await lake.tuples('FROM total')).toEqual([[11]])
    await whileClosed(HOUR, () => lake.write({ 'Files/2.csv': readings(row(100)) }))
    await pass(MINUTE)
    expect(await lake.tuples('FROM total')).toEqual([[111]])
    expect(new Set(await runs())).toEqual(new Set(['p continuous succeeded']))
  })

  it('neither records nor announces a poll that finds nothing', async () => {
    const { lake, pass, whileClosed, runs, events } = await triggeredLakehouse(
      folder({ trigger: 'continuous' }),
    )
    await pass(MINUTE)
    const before = await runs()
    await whileClosed(HOUR, () => (events.length = 0))
    expect(events.filter(({ type }) => type === 'run-changed')).toEqual([])
    events.length = 0
    lake.write({ 'Files/1.csv': readings(row(1)) })
    await pass(MINUTE)
    await pass(MINUTE)
    expect(events).toEqual([])
    expect(await runs()).toEqual(before)
  })

  it('looks again at a line that was left waiting, though nothing changes', async () => {
    const { lake, pass, nextAlarmInMs } = await triggeredLakehouse({
      ...folder({ trigger: 'continuous' }),
      'Files/1.csv': readings(row(1)) + row(20),
    })
    expect(await lake.tuples('FROM total')).toEqual([[1]])
    expect(nextAlarmInMs()).toBe(2 * SECOND)
    await pass(2 * SECOND)
    expect(await lake.tuples('FROM total')).toEqual([[21]])
  })

  it('follows a Delta table that no pipeline owns', async () => {
    const reader = pipelineFiles(
      'p',
      { total: { sql: 'SELECT sum(n) AS n FROM feed' } },
      { trigger: 'continuous' },
    )
    const { lake, pass } = await triggeredLakehouse(reader)
    const { database, delta } = lake.workspace.lakehouse
    const directory = path.join(lake.root, 'feed')
    for (const [n, sum] of [
      [3, 3],
      [4, 7],
    ]) {
      const { files, schema } = await database.withConnection({}, (connection) =>
        writeDataFiles(connection, directory, `SELECT ${n} AS n`),
      )
      await delta.commit(directory, {
        base: await delta.latest(directory),
        operation: 'WRITE',
        add: files,
        schema,
      })
      await pass(MINUTE)
      expect(await lake.tuples('FROM total')).toEqual([[sum]])
    }
  })

  it('backs off while it fails, tells the user once, and goes on as soon as it is edited', async () => {
    const { lake, pass, runs, status, notifications } = await triggeredLakehouse(
      broken({ trigger: 'continuous' }),
    )
    for (let elapsed = 0; elapsed < 80; elapsed += 5) await pass(5 * SECOND)
    // At 0, 5, 15, 35 and 75 seconds; the next is at 155.
    expect(await runs()).toHaveLength(5)
    expect(await status()).toMatchObject({ state: 'failing', nextRunAt: '2026-03-02T05:02:35.000Z' })
    expect(notifications()).toMatchObject([{ problem: { message: 'There is no table named absent.' } }])
    lake.write({ 'pipelines/p/t.sql': 'SELECT 1 AS n' })
    await pass(0)
    expect(await status()).toMatchObject({ state: 'on', problem: null })
  })
})

describe('a schedule', () => {
  it('runs at its time and not before', async () => {
    const { pass, runs, status, nextAlarmInMs } = await triggeredLakehouse(folder({ trigger: daily }))
    expect(await status()).toMatchObject({ state: 'on', nextRunAt: '2026-03-02T06:00:00.000Z' })
    await pass(HOUR - SECOND)
    expect([await runs(), nextAlarmInMs()]).toEqual([[], SECOND])
    await pass(SECOND)
    expect(await runs()).toEqual(['p schedule succeeded'])
    expect((await status()).nextRunAt).toBe('2026-03-03T06:00:00.000Z')
  })

  it('catches up once after a sleep, once after being closed, and not when nothing was missed', async () => {
    const { pass, whileClosed, runs } = await triggeredLakehouse(folder({ trigger: daily }))
    await whileClosed(26 * HOUR)
    expect(await runs()).toHaveLength(1)
    await pass(96 * HOUR)
    expect(await runs()).toHaveLength(2)
    await whileClosed(96 * HOUR)
    await whileClosed(HOUR)
    expect(await runs()).toHaveLength(3)
  })

  it('owes nothing for the times before it was set', async () => {
    const { lake, pass, runs } = await triggeredLakehouse(folder({}))
    await lake.run()
    await pass(48 * HOUR)
    await lake.call('triggers.configure', { pipeline: 'p', trigger: daily })
    await pass(MINUTE)
    expect(await runs()).toEqual(['p manual succeeded'])
  })

  it('polls at an interval, and records only the runs that had work', async () => {
    const { lake, pass, runs } = await triggeredLakehouse(folder({ trigger: { every: '10m' } }))
    await pass(10 * MINUTE)
    lake.write({ 'Files/2.csv': readings(row(2)) })
    await pass(9 * MINUTE)
    expect(await lake.tuples('FROM total')).toEqual([[1]])
    await pass(MINUTE)
    expect(await lake.tuples('FROM total')).toEqual([[3]])
    expect(await runs()).toHaveLength(2)
  })

  it('waits for a folder that is held, and then runs once', async () => {
    const { lake, pass, runs, status, notifications } = await triggeredLakehouse(folder({ trigger: daily }))
    const release = await acquireLock(lake.root, 'a backup')
    await pass(HOUR)
    expect(await status()).toMatchObject({
      state: 'waiting',
      problem: { message: expect.stringContaining('a backup') },
    })
    release()
    await pass(MINUTE)
    expect([await runs(), (await status()).state, notifications()]).toEqual([
      ['p schedule succeeded'],
      'on',
      [],
    ])
  })

  it('retries before it tells the user, and then waits for its next time', async () => {
    const { pass, runs, status, notifications } = await triggeredLakehouse(
      broken({ trigger: daily, retries: 2 }),
    )
    await pass(HOUR)
    await pass(5 * SECOND)
    expect([(await runs()).length, notifications().length]).toEqual([2, 0])
    await pass(10 * SECOND)
    await pass(HOUR)
    expect([(await runs()).length, notifications().length]).toEqual([3, 1])
    expect((await status()).nextRunAt).toBe('2026-03-03T06:00:00.000Z')
  })
})

describe('a trigger that follows another pipeline', () => {
  const report = pipelineFiles(
    'q',
    { twice: { sql: 'SELECT 2 * value AS n FROM total' } },
    { trigger: { after: 'p' } },
  )

  it('runs once for each success, and not for a failure or when Run all has run it', async () => {
    const { lake, pass, runs } = await triggeredLakehouse({ ...folder({}), ...report })
    await lake.run({ pipelines: ['p'] })
    await pass(MINUTE)
    expect(await lake.tuples('FROM twice')).toEqual([[2]])
    await lake.run()
    await pass(MINUTE)
    lake.write({ 'pipelines/p/total.sql': 'FROM absent' })
    await lake.attempt({ pipelines: ['p'] })
    await pass(MINUTE)
    expect(await runs()).toEqual([
      'p manual succeeded',
      'q after succeeded',
      'p manual succeeded',
      'q manual succeeded',
      'p manual failed',
    ])
  })

  it('follows a rename', async () => {
    const { lake, pass, runs, status } = await triggeredLakehouse({ ...folder({}), ...report })
    await lake.call('pipelines.rename', { pipeline: 'p', name: 'sensors', title: '' })
    await lake.run({ pipelines: ['sensors'] })
    await pass(MINUTE)
    expect(await runs()).toEqual(['sensors manual succeeded', 'q after succeeded'])
    expect((await status('q')).description).toBe('After sensors succeeds')
  })

  it('says so when there is nothing to follow', async () => {
    const { status } = await triggeredLakehouse(report)
    expect(await status('q')).toMatchObject({
      state: 'failing',
      problem: { message: expect.stringContaining('"p"') },
    })
  })
})
