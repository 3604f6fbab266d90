import { describe, expect, it } from 'vitest'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { pipelineFiles, readings, readingsPipeline } from '../../testing/readings-pipeline'

const DAILY = {
  sql: 'SELECT sensor, CAST(taken AS DATE) AS day, sum(value) AS total FROM readings GROUP BY ALL',
  write: 'merge',
  keys: ['sensor', 'day'],
}
const BY_DAY = { incremental: { time: 'taken', output_time: 'day', grain: 'day' } }
const TOTALS = 'SELECT sensor, day, total FROM daily ORDER BY ALL'

describe.each([
  ['merge', DAILY],
  ['merge by time range', { ...DAILY, ...BY_DAY }],
  ['overwrite by time range, partitioned', { sql: DAILY.sql, partition_by: ['day'], ...BY_DAY }],
  ['append, which this SQL does not allow', { sql: DAILY.sql, write: 'append' }],
])('%s', (_, daily) => {
  it('follows late, corrected and deleted files, and rows without a time', async () => {
    const lake = await openLakehouse({
      'Files/1.csv': readings('a,2024-01-01 10:00:00,1', 'a,2024-01-03 10:00:00,2'),
      'Files/2.csv': readings('b,2024-01-02 10:00:00,4', 'b,,8'),
      ...readingsPipeline({ daily }),
    })
    await lake.run()
    lake.write({ 'Files/0.csv': readings('a,2024-01-01 23:59:59,16', 'b,,32') })
    await lake.run()
    expect(await lake.tuples(TOTALS)).toEqual([
      ['a', '2024-01-01', 17],
      ['a', '2024-01-03', 2],
      ['b', '2024-01-02', 4],
      ['b', null, 40],
    ])

    lake.write({ 'Files/1.csv': readings('a,2024-01-04 10:00:00,1') })
    lake.remove('Files/2.csv')
    await lake.run()
    expect(await lake.tuples(TOTALS)).toEqual([
      ['a', '2024-01-01', 16],
      ['a', '2024-01-04', 1],
      ['b', null, 32],
    ])
  })
})

describe('an incremental table', () => {
  it('reads only the touched periods, and rewrites only the files that overlap them', async () => {
    const lake = await openLakehouse({
      'Files/1.csv': readings('a,2024-01-01 10:00:00,1'),
      ...readingsPipeline({ daily: { ...DAILY, ...BY_DAY } }),
    })
    await lake.run()
    const [january] = await lake.dataFiles('daily')
    lake.write({ 'Files/2.csv': readings('a,2024-02-01 10:00:00,2') })
    await lake.run()
    const [, february] = await lake.dataFiles('daily')
    lake.write({ 'Files/3.csv': readings('a,2024-02-01 11:00:00,4') })
    expect(stepOf(await lake.run(), 'daily')).toMatchObject({ action: 'incremental', rowsIn: 2, rowsOut: 1 })
    expect(await lake.dataFiles('daily')).toEqual([january, expect.not.stringContaining(february!)])
  })

  it('ignores rows that were only copied when a neighbouring file was deleted', async () => {
    const lake = await openLakehouse({
      'Files/1.csv': readings('a,2024-01-01 10:00:00,1'),
      'Files/2.csv': readings('a,2024-02-01 10:00:00,2'),
      ...readingsPipeline({ daily: { ...DAILY, ...BY_DAY } }),
    })
    await lake.run()
    lake.remove('Files/2.csv')
    expect(stepOf(await lake.run(), 'daily')).toMatchObject({ action: 'incremental', rowsIn: 0, rowsOut: 0 })
    expect(await lake.tuples(TOTALS)).toEqual([['a', '2024-01-01', 1]])
  })

  it('carries a late row into the windows that look back or ahead at it', async () => {
    const sql = `SELECT taken, sum(value) OVER (ORDER BY taken RANGE BETWEEN INTERVAL 24 HOURS PRECEDING AND INTERVAL 1 HOUR FOLLOWING) AS total FROM readings`
    const incremental = { time: 'taken', grain: 'hour', look_back: '24 hours', look_ahead: '1 hour' }
    const hours = ['01 00', '02 22', '02 23', '03 23', '04 01'].map((hour) => `a,2024-01-${hour}:30:00,1`)
    const lake = await openLakehouse({
      'Files/1.csv': readings(...hours),
      ...readingsPipeline({ t: { sql, incremental } }),
    })
    await lake.run()
    lake.write({ 'Files/2.csv': readings('a,2024-01-02 23:30:00,100') })
    expect(stepOf(await lake.run(), 't').action).toBe('incremental')
    expect((await lake.tuples('SELECT total FROM t ORDER BY taken')).flat()).toEqual([
      1, 102, 102, 102, 102, 2,
    ])
  })

  it('takes in more scattered periods than one filter should hold', async () => {
    const days = Array.from({ length: 600 }, (_, index) =>
      new Date(Date.UTC(2020, 0, 1 + index * (2 + (index % 2) / 2))).toISOString(),
    )
    const lake = await openLakehouse({
      'Files/1.csv': readings(...days.map((day) => `a,${day},1`)),
      ...readingsPipeline({ daily: { ...DAILY, ...BY_DAY } }),
    })
    await lake.run()
    lake.write({
      'Files/2.csv': readings(...days.filter((_, index) => index % 3).map((day) => `a,${day},1`)),
    })
    await lake.run()
    expect(await lake.tuples('SELECT sum(total), count(*) FROM daily')).toEqual([
      [1000, new Set(days.map((day) => day.slice(0, 10))).size],
    ])
  })
})

describe('write modes', () => {
  it('append computes only the new rows', async () => {
    const lake = await openLakehouse({
      'Files/1.csv': readings('a,2024-01-01 10:00:00,1', 'a,2024-01-01 10:00:00,1'),
      ...readingsPipeline({ t: { sql: 'SELECT value * 2 AS n FROM readings', write: 'append' } }),
    })
    await lake.run()
    lake.write({ 'Files/2.csv': readings('a,2024-01-01 10:00:00,5') })
    expect(stepOf(await lake.run(), 't')).toMatchObject({ action: 'incremental', rowsIn: 1, rowsOut: 1 })
    expect((await lake.tuples('FROM t ORDER BY n')).flat()).toEqual([2, 2, 10])
  })

  it.each([
    'SELECT DISTINCT sensor FROM readings',
    'SELECT geomean(value) AS n FROM readings',
    'SELECT sensor FROM readings QUALIFY row_number() OVER () = 1',
    'SELECT sensor FROM readings LIMIT 1',
  ])('append recomputes %s, whose rows depend on each other', async (sql) => {
    const file = readings('a,2024-01-01 10:00:00,1')
    const lake = await openLakehouse({
      'Files/1.csv': file,
      ...readingsPipeline({ t: { sql, write: 'append' } }),
    })
    await lake.run()
    lake.write({ 'Files/2.csv': file })
    await lake.run()
    expect(await lake.tuples('SELECT count(*) FROM t')).toEqual([[1]])
  })

  it('merge names a repeated key', async () => {
    const lake = await openLakehouse({
      'Files/1.csv': readings('a,2024-01-01 10:00:00,1', 'a,2024-01-02 10:00:00,2'),
      ...readingsPipeline({ t: { sql: 'FROM readings', write: 'merge', keys: ['sensor'] } }),
    })
    expect(stepOf((await lake.attempt())[0]!, 't').error?.message).toContain('several rows have sensor = a')
  })

  it('a repeated column name is refused, not renamed', async () => {
    const lake = await openLakehouse(
      readingsPipeline({ t: { sql: 'SELECT *, 1 AS Value FROM readings; -- end' } }),
    )
    expect(stepOf((await lake.attempt())[0]!, 't').error).toMatchObject({
      message: 'Two columns are named "Value", ignoring case.',
      file: 'pipelines/p/t.sql',
    })
  })

  it('a new field adds a column without a rebuild', async () => {
    const sources = { events: { files: 'Files/**', extra_columns: true, columns: { id: { type: 'long' } } } }
    const lake = await openLakehouse({
      'Files/1.json': '{"id": 1}\n',
      ...pipelineFiles('p', { t: { sql: 'FROM events', write: 'append' } }, { sources }),
    })
    await lake.run()
    const before = await lake.dataFiles('t')
    lake.write({ 'Files/2.json': '{"id": 2, "note": "new"}\n' })
    expect((await lake.run()).steps.map(({ action }) => action)).toEqual(['incremental', 'incremental'])
    expect(await lake.tuples('SELECT id, note FROM t ORDER BY id')).toEqual([
      [1, null],
      [2, 'new'],
    ])
    expect(await lake.dataFiles('t')).toEqual(expect.arrayContaining(before))
  })
})

describe('a changed definition', () => {
  it('rebuilds the tables that use a changed parameter or view, and those below them', async () => {
    const tables = {
      scaled: { sql: "SELECT taken, value * $factor * weight AS n, '$factor' AS text FROM weighted" },
      below: { sql: 'FROM scaled', incremental: { time: 'taken', grain: 'day' } },
      beside: { sql: 'FROM readings' },
    }
    const lake = await openLakehouse({
      'Files/1.csv': readings('a,2024-01-01 10:00:00,3'),
      'pipelines/p/weights.csv': 'sensor,weight\na,10\n',
      'pipelines/p/weighted.sql': 'FROM readings JOIN weights USING (sensor)',
      ...readingsPipeline(tables, {
        parameters: { factor: { value: 1 } },
        views: { weighted: 'weighted.sql', weights: 'weights.csv' },
      }),
    })
    await lake.run()
    await lake.call('pipelines.configure', { pipeline: 'p', parameters: { factor: '-2' } })
    const [pipeline] = await lake.call('pipelines.list', {})
    expect(pipeline!.tables.map(({ stale }) => stale)).toEqual([
      null,
      'its definition or a parameter changed',
      'scaled is out of date',
      null,
    ])
    expect((await lake.run()).steps.map(({ action }) => action)).toEqual([
      'unchanged',
      'rebuilt',
      'rebuilt',
      'unchanged',
    ])
    expect(await lake.tuples('SELECT n, text FROM below')).toEqual([[-60, '$factor']])

    lake.write({ 'pipelines/p/weights.csv': 'sensor,weight\na,20\n' })
    await lake.run()
    expect(await lake.tuples('SELECT n FROM below')).toEqual([[-120]])
  })
})
