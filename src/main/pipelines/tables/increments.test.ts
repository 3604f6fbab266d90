import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { stringify } from 'yaml'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { pipelineFiles, readings, readingsPipeline } from '../../testing/readings-pipeline'

const EARLY = readings('a,2024-01-01 02:00:00,10', 'b,2024-01-02 02:00:00,20', 'c,2024-01-01 12:00:00,30')
const LATE = readings('a,2024-01-01 15:00:00,5', 'd,2024-01-03 15:00:00,7')

const CASES = {
  monthly: {
    sql: "SELECT date_trunc('month', taken) AS taken, sum(value) AS n FROM readings GROUP BY 1",
    rows: [72],
    reason: 'a row takes in a whole month of taken, but grain is day',
  },
  running: {
    sql: 'SELECT taken, sum(value) OVER (ORDER BY taken) AS n FROM readings',
    rows: [10, 40, 45, 65, 72],
    reason: 'the window of sum() has no PARTITION BY',
  },
  new_york: {
    sql: "SELECT (taken::TIMESTAMPTZ AT TIME ZONE 'America/New_York')::DATE AS taken, sum(value) AS n FROM readings GROUP BY 1",
    rows: [10, 55, 7],
    reason: 'taken is in another time zone',
  },
  latest: {
    sql: 'SELECT sensor, taken, value AS n FROM readings QUALIFY row_number() OVER (PARTITION BY sensor ORDER BY taken DESC) = 1',
    rows: [30, 5, 20, 7],
    reason: 'the window of row_number() combines rows of readings whatever their taken',
  },
}

it.each([
  ['with nothing declared', {}],
  ['under a false declaration', { incremental: { time: 'taken', grain: 'day' } }],
])('gives the right rows %s', async (_, settings) => {
  const tables = Object.fromEntries(
    Object.entries(CASES).map(([name, { sql }]) => [name, { sql, ...settings }]),
  )
  const lake = await openLakehouse({ 'Files/1.csv': EARLY, ...readingsPipeline(tables) })
  await lake.run()
  lake.write({ 'Files/2.csv': LATE })
  const run = await lake.run()
  for (const [name, { rows, reason }] of Object.entries(CASES)) {
    expect((await lake.tuples(`SELECT n FROM ${name} ORDER BY taken`)).flat()).toEqual(rows)
    const because = expect.stringContaining(reason) as string
    expect(stepOf(run, name)).toMatchObject(
      'incremental' in settings
        ? { action: 'rebuilt', summary: because, warnings: [because] }
        : { action: name === 'running' ? 'rebuilt' : 'incremental', warnings: [] },
    )
  }
})

describe('a table that reads the clock', () => {
  it('loses its expired rows, though no input changes', async () => {
    const sql = 'SELECT sensor FROM readings WHERE taken > now()'
    const lake = await openLakehouse(readingsPipeline({ t: { sql, write: 'append' } }))
    const soon = Date.now() + 1500
    lake.write({ 'Files/1.csv': readings(`a,${new Date(soon).toISOString()},1`, 'b,2999-01-01 00:00:00,1') })
    await lake.run()
    expect((await lake.call('pipelines.list', {}))[0]!.tables[1]!.stale).toBe('now() reads the clock')
    await new Promise((resolve) => setTimeout(resolve, soon - Date.now()))
    expect(stepOf(await lake.run(), 't').summary).toBe('Recomputed from all rows: now() reads the clock')
    expect(await lake.tuples('FROM t')).toEqual([['b']])
  })

  it('stays up to date until midnight if it reads only the date, even in an expectation', async () => {
    const expectations = [{ name: 'past', check: 'taken < current_date', action: 'drop' }]
    const lake = await openLakehouse({
      'Files/1.csv': EARLY,
      ...readingsPipeline({ t: { sql: 'FROM readings', expectations } }),
    })
    const noon = new Date().setUTCHours(12)
    const clock = vi.spyOn(Date, 'now').mockReturnValue(noon)
    onTestFinished(() => clock.mockRestore())
    await lake.run()
    expect(stepOf(await lake.run(), 't').action).toBe('unchanged')
    clock.mockReturnValue(noon + 86_400_000)
    expect(stepOf(await lake.run(), 't').action).toBe('rebuilt')
  })
})

it('recomputes only the groups that a join reaches, whichever side changed', async () => {
  const sql = `WITH valid AS (SELECT sensor, value FROM readings WHERE value > 0)
    SELECT site, sum(value) AS n FROM valid JOIN sensors USING (sensor) GROUP BY site`
  const sources = {
    readings: { files: 'Files/r', columns: { sensor: { type: 'string' }, value: { type: 'long' } } },
    sensors: { files: 'Files/s', columns: { sensor: { type: 'string' }, site: { type: 'string' } } },
  }
  const lake = await openLakehouse({
    'Files/r/1.csv': EARLY,
    'Files/s/1.csv': 'sensor,site\na,roof\nb,roof\nc,yard\nd,gate\n',
    ...pipelineFiles('p', { t: { sql } }, { sources }),
  })
  await lake.run()
  lake.write({ 'Files/r/2.csv': LATE })
  expect(stepOf(await lake.run(), 't')).toMatchObject({
    summary: 'Added the new rows to 2 groups by site',
    rowsOut: 2,
  })
  lake.write({ 'Files/s/1.csv': 'sensor,site\na,roof\nb,yard\nc,yard\nd,gate\n' })
  expect(stepOf(await lake.run(), 't')).toMatchObject({ summary: 'Recomputed 2 groups by site', rowsOut: 2 })
  expect(await lake.tuples('FROM t ORDER BY site')).toEqual([
    ['gate', 7],
    ['roof', 15],
    ['yard', 50],
  ])
})

it('recomputes only the groups that the optional side of an outer join reaches', async () => {
  const sql = `SELECT site, count(*) FILTER (value IS NULL) AS idle, sum(value) AS n
    FROM (VALUES ('a', 'roof'), ('d', 'roof'), ('b', 'yard'), ('e', 'gate')) AS sensors (sensor, site)
    LEFT JOIN readings ON readings.sensor = sensors.sensor GROUP BY site`
  const lake = await openLakehouse({ 'Files/1.csv': EARLY, ...readingsPipeline({ t: { sql } }) })
  await lake.run()
  for (const [rows, roof] of [
    [LATE, ['roof', 0, 22]],
    [readings('a,2024-01-01 15:00:00,5'), ['roof', 1, 15]],
  ] as const) {
    lake.write({ 'Files/2.csv': rows })
    expect(stepOf(await lake.run(), 't').summary).toBe('Recomputed 1 group by site')
    expect(await lake.tuples('SELECT site, idle, n::INT FROM t ORDER BY site')).toEqual([
      ['gate', 1, null],
      roof,
      ['yard', 0, 20],
    ])
  }
})

it('refreshes wrangled tables in part, and keeps a sorted one sorted', async () => {
  const recipes = {
    filtered: [
      { op: 'drop_missing', columns: ['value'] },
      { op: 'sort', by: [{ column: 'value', descending: true }] },
    ],
    latest: [{ op: 'drop_duplicates', columns: ['sensor'], keep: 'last', order_by: ['taken'] }],
    grouped: [
      { op: 'group', by: ['sensor'], aggregates: [{ function: 'sum', column: 'value', as: 'value' }] },
    ],
  }
  const columns = { sensor: { type: 'string' }, taken: { type: 'timestamp' }, value: { type: 'long' } }
  const tables = Object.entries(recipes).map(([name, steps]) => [
    name,
    { layer: 'silver', from: 'readings', steps },
  ])
  const lake = await openLakehouse({
    'Files/1.csv': EARLY,
    'pipelines/p/pipeline.yaml': stringify({
      format: 1,
      sources: { readings: { files: 'Files', columns } },
      tables: Object.fromEntries(tables) as object,
    }),
  })
  await lake.run()
  lake.write({ 'Files/2.csv': readings('a,2024-01-01 15:00:00,25') })
  expect((await lake.run()).steps.map(({ action, rowsOut }) => [action, rowsOut])).toEqual(
    Array(4).fill(['incremental', 1]),
  )
  expect((await lake.tuples('SELECT value FROM filtered')).flat()).toEqual([30, 25, 20, 10])
  expect((await lake.tuples('SELECT value FROM latest ORDER BY sensor')).flat()).toEqual([25, 20, 30])
  expect((await lake.tuples('SELECT value FROM grouped ORDER BY sensor')).flat()).toEqual([35, 20, 30])
})

it('follows keys that are NaN, signed zeros, guarded casts, or empty text in a partition', async () => {
  const ratio =
    '(SELECT (value - 10) / CAST(value - 10 AS DOUBLE) AS r, value * -0e0 * (value - 6) AS z FROM readings)'
  const lake = await openLakehouse({
    'Files/1.csv': readings('1,,10', 'x,,20', ',,5'),
    ...readingsPipeline({
      nan: { sql: `SELECT r, count(*) AS n FROM ${ratio} GROUP BY r` },
      zero: { sql: `SELECT CAST(z AS VARCHAR) AS z, count(*) AS n FROM ${ratio} GROUP BY z` },
      guarded: {
        sql: "SELECT CAST(sensor AS INTEGER) AS s, count(*) AS n FROM readings WHERE sensor SIMILAR TO '\\d+' GROUP BY 1",
      },
      blank: {
        sql: "SELECT replace(sensor, 'x', '') AS s, count(*) AS n FROM readings GROUP BY 1",
        partition_by: ['s'],
      },
    }),
  })
  await lake.run()
  lake.write({ 'Files/2.csv': readings('1,,10', 'x,,2') })
  const run = await lake.run()
  expect(['nan', 'guarded', 'blank'].map((name) => stepOf(run, name).action)).toEqual(
    Array(3).fill('incremental'),
  )
  expect(await lake.tuples('SELECT isnan(r) AS is_nan, n FROM nan ORDER BY r')).toEqual([
    ['false', 3],
    ['true', 2],
  ])
  expect(await lake.tuples('SELECT n FROM zero')).toEqual([[5]])
  expect(await lake.tuples('FROM guarded')).toEqual([[1, 2]])
  expect(await lake.tuples('SELECT s, n FROM blank ORDER BY s, n')).toEqual([
    ['1', 2],
    [null, 1],
    [null, 2],
  ])
})

it('fails a merged table whose appended row repeats a stored key', async () => {
  const lake = await openLakehouse({
    'Files/1.csv': EARLY,
    ...readingsPipeline({ t: { sql: 'FROM readings', write: 'merge', keys: ['sensor'] } }),
  })
  await lake.run()
  lake.write({ 'Files/2.csv': LATE })
  expect(stepOf((await lake.attempt())[0]!, 't').error?.message).toContain('several rows have sensor = a')
})

it("recomputes when an input's new column can change stored rows, and follows an input that is restored", async () => {
  const sources = { events: { files: 'Files/**', extra_columns: true, columns: { id: { type: 'long' } } } }
  const tables = { t: { sql: 'SELECT id, len(json_keys(to_json(events))) AS fields FROM events' } }
  const lake = await openLakehouse({
    'Files/1.json': '{"id": 1}\n',
    ...pipelineFiles('p', tables, { sources }),
  })
  await lake.run()
  lake.write({ 'Files/2.json': '{"id": 2, "note": "new"}\n' })
  expect(stepOf(await lake.run(), 't').summary).toContain('events has a new column')
  expect(await lake.tuples('SELECT count(DISTINCT fields) FROM t')).toEqual([[1]])

  await lake.call('versions.restore', { name: 'events', version: 0, latest: 1 })
  lake.remove('Files/2.json')
  await lake.run()
  expect(await lake.tuples('SELECT id FROM t')).toEqual([[1]])
})

it('checks a new row that a join leaves out of every group', async () => {
  const sql =
    "SELECT site, max(value) AS n FROM readings JOIN (VALUES ('a', 'roof')) AS sites (sensor, site) USING (sensor) GROUP BY site"
  const expectations = [{ name: 'positive', input: 'readings', check: 'value > 0', action: 'fail' }]
  const lake = await openLakehouse({
    'Files/1.csv': EARLY,
    ...readingsPipeline({ t: { sql, expectations } }),
  })
  await lake.run()
  lake.write({ 'Files/2.csv': readings('z,,-1') })
  expect(stepOf((await lake.attempt())[0]!, 't').error?.message).toContain(
    '1 row broke the expectation positive',
  )
})
