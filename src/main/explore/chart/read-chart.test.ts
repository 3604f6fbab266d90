import { chartSpecSchema } from '@shared/chart-spec'
import type { ChartData, ChartQuery, Range } from '@shared/contract/charts'
import type { Filter } from '@shared/filter'
import { describe, expect, it } from 'vitest'
import { openDatabase } from '../../testing/fixtures'
import type { RelationReader } from '../relation'
import { neverAborted, readerOf } from '../testing/relations'
import { ChartCache } from './chart-cache'
import { spanFilters } from '../dashboard/time-column'
import { readChart } from './read-chart'

/** A spec's tables are SELECTs here. */
async function chart(spec: object, view: Omit<ChartQuery, 'spec'> = {}) {
  const database = await openDatabase()
  const query = { spec: chartSpecSchema.parse({ title: 'Chart', x: 'x', y: 'y', ...spec }), ...view }
  return readChart((sql) => readerOf(database, sql), query, neverAborted)
}

const START = Date.UTC(2024, 0, 1)
const HOUR = 3_600_000
const DAY = 24 * HOUR
const every = (unit: string, count: number, columns: string) =>
  `SELECT TIMESTAMP '2024-01-01' + range * INTERVAL 1 ${unit} AS x, ${columns} FROM range(${count})`
const rowsOf = ({ points }: ChartData) => points.map(({ x, cells }) => [x, ...cells])
const valuesOf = ({ points }: ChartData, field: number) => points.map(({ cells }) => Number(cells[field]))

describe('a chart', () => {
  it('combines the rows of a period, and takes the later row as the last', async () => {
    const aggregates = ['first', 'last', 'sum', 'avg', 'median', 'distinct']
    const data = await chart({
      table: `SELECT x::TIMESTAMP AS x, y FROM (VALUES
        ('2024-01-01 23:00', 9), ('2024-01-01 23:00', 2), ('2024-01-01 01:00', 4), (NULL, 100)) AS t(x, y)`,
      grain: 'day',
      y: [...aggregates.map((aggregate) => ({ column: 'y', aggregate })), { aggregate: 'count' }],
    })
    expect(rowsOf(data)).toEqual([[START, '4', '2', '15', '5.0', '4.0', '3', '3']])
  })

  it('marks missing periods, whatever their length', async () => {
    const data = await chart({ table: `${every('month', 5, '1 AS y')} WHERE range <> 3`, grain: 'month' })
    expect(data.points.map(({ afterGap }) => afterGap)).toEqual([false, false, false, true])
  })

  it('sets series side by side, for one value of the picker', async () => {
    const table = `FROM (VALUES ('a', 'rain', 'Oslo', 1, 'p'), ('a', NULL, 'Oslo', 2, 'q'),
      ('b', 'rain', 'Oslo', 3, 'r'), ('a', 'sun', 'L''Aquila', 4, 's')) AS t(x, sky, city, y, note)`
    const data = await chart(
      { table, type: 'bar', series: 'sky', picker: 'city', details: 'note' },
      { pick: 'Oslo' },
    )
    expect(data).toMatchObject({ axis: 'category', choices: ["L'Aquila", 'Oslo'], series: ['rain', null] })
    expect(rowsOf(data)).toEqual([
      ['a', '1', 'p', '2', 'q'],
      ['b', '3', 'r', null, null],
    ])
  })

  it('is empty for an empty table', async () => {
    const data = await chart({ table: every('day', 0, "1 AS y, 'a' AS p"), picker: 'p', grain: 'day' })
    expect(data).toMatchObject({ points: [], choices: [], extent: null })
  })

  it.each([
    [{ y: 'missing' }, 'has no column "missing"'],
    [{ y: 'name' }, 'name is VARCHAR (text), and a y must be a number'],
    [{ grain: 'day' }, 'x is INTEGER (whole number), so it cannot be grouped by day'],
  ])('refuses %j', async (spec, message) => {
    await expect(chart({ table: "SELECT 1 AS x, 2 AS y, 'a' AS name", ...spec })).rejects.toThrow(message)
  })
})

describe('filters', () => {
  const table = `SELECT x::TIMESTAMP AS x, shop, y FROM (VALUES ('2024-03-10 04:30', 'a', 1),
    ('2024-03-10 05:30', 'b', 2), ('2024-03-11 03:30', NULL, 4), ('2024-03-11 04:30', 'a', 8)) AS t(x, shop, y)`
  const sums = { table, type: 'bar', grain: 'day' }

  it('of the spec and of the request both apply, to the picker too', async () => {
    const data = await chart(
      { ...sums, picker: 'shop', filters: [{ column: 'y', operator: '>', value: 1 }] },
      { filters: [{ column: 'shop', operator: 'in', values: ['a', null] }] },
    )
    expect(data.choices).toEqual(['a', null])
    expect(valuesOf(data, 0)).toEqual([8])
  })

  it('lead from a local day of 23 hours to exactly its rows', async () => {
    const data = await chart(sums, { timeZone: 'America/New_York' })
    const day = (date: number) => Date.UTC(2024, 2, date)
    expect(rowsOf(data)).toEqual([
      [day(9), '1'],
      [day(10), '6'],
      [day(11), '8'],
    ])
    const filters = spanFilters(data.xColumn, { start: day(10), end: day(11) }, 'America/New_York')
    expect(valuesOf(await chart({ table, type: 'scatter' }, { filters }), 0)).toEqual([2, 4])
    const brushed = spanFilters(data.xColumn, { start: day(10), end: day(12) }, 'America/New_York')
    expect(valuesOf(await chart({ table, type: 'scatter' }, { filters: brushed }), 0)).toEqual([2, 4, 8])
  })
})

describe('ranked bars', () => {
  const table = `FROM (VALUES (2021, 'a', 5), (2021, 'b', 5), (2022, 'a', 9), (2023, 'a', 1)) AS t(x, s, y)`

  it.each([
    [{ categories: [{ value: '2023' }, { value: '1999' }] }, ['2023', '2021', '2022']],
    [{ sort: 'descending' }, ['2021', '2022', '2023']],
    [{ sort: 'ascending', top: 2 }, ['2023', '2022']],
    [{ top: 1, series: 's' }, ['2021']],
    [{ top: 1, series: 's', y: { column: 'y', aggregate: 'avg' } }, ['2022']],
  ])('follow %j', async (spec, xs) => {
    const data = await chart({ table, type: 'bar', ...spec })
    expect([data.points.map(({ x }) => x), data.totalPoints]).toEqual([xs, 3])
  })
})

describe('hollow points', () => {
  const table = `FROM (VALUES (1, 10, 10, false), (2, NULL, 25, NULL), (3, 30, 30, true)) AS t(x, y, guess, flag)`

  it.each([
    [
      'guess',
      [
        [1, '10', null],
        [2, null, '25'],
        [3, '30', null],
      ],
    ],
    [
      'flag',
      [
        [1, '10', null],
        [2, null, null],
        [3, null, '30'],
      ],
    ],
  ])('come from the column %s', async (column, rows) => {
    expect(rowsOf(await chart({ table, type: 'bar', hollow: { column, label: 'Provisional' } }))).toEqual(
      rows,
    )
  })
})

it('rebases each line to its first value in view, and leaves out one that starts at zero', async () => {
  const table = `FROM (VALUES (1, 'a', 1), (2, 'a', 20), (3, 'a', 25), (3, 'b', 4), (4, 'b', 2),
    (2, 'c', 0), (3, 'c', 1)) AS t(x, s, y)`
  expect(rowsOf(await chart({ table, series: 's', rebase: 100 }, { range: { from: 2, to: 4 } }))).toEqual([
    [2, '100.0', null, null],
    [3, '125.0', '100.0', null],
    [4, null, '50.0', null],
  ])
})

it('gives skipped gaps no room, and says where the rows resume', async () => {
  const table = `${every('day', 21, '1 AS y')} WHERE range % 7 < 5`
  const range = { from: START + 3 * DAY, to: START + 12 * DAY }
  const data = await chart({ table, grain: 'day', skip_gaps: true }, { range })
  expect(data.points.map(({ x, slot, afterGap }) => [(Number(x) - START) / DAY, slot, afterGap])).toEqual(
    [3, 4, 7, 8, 9, 10, 11].map((day, slot) => [day, slot, false]),
  )
  expect(data.beyond).toEqual({ before: START + 2 * DAY, after: START + 14 * DAY })
})

it('zooms within the kept points of a large table, until its rows change', async () => {
  const database = await openDatabase()
  await database.withConnection({}, (connection) =>
    connection.run(`CREATE TABLE ticks AS ${every('second', 100_000, '1 AS y')}`),
  )
  const cache = new ChartCache(database)
  const spec = chartSpecSchema.parse({
    title: 'A',
    type: 'bar',
    table: 'ticks',
    x: 'x',
    y: 'y',
    grain: 'hour',
  })
  async function sums(key: string, range?: Range) {
    const read: RelationReader = (signal, work) =>
      readerOf(database, 'FROM ticks')(signal, (connection, relation) =>
        work(connection, { ...relation, key, rowCount: 100_000 }),
      )
    return valuesOf(await readChart(() => read, { spec, range }, neverAborted, cache), 0)
  }
  const range = { from: START + 26.5 * HOUR, to: START + 27.5 * HOUR }
  await sums('first')
  await database.withConnection({}, (connection) => connection.run('UPDATE ticks SET y = 2'))
  expect(await sums('first', range)).toEqual([3600, 2800])
  expect(await sums('second', range)).toEqual([7200, 5600])
})

describe('downsampling', () => {
  it('keeps the peaks, the ends and the gaps of a band, with true values', async () => {
    const columns =
      'if(range = 31337, -50, range % 10) AS low, if(range = 77777, 900, 20) AS high, range AS y'
    const data = await chart({
      table: `${every('minute', 100_000, columns)} WHERE range NOT BETWEEN 50000 AND 59999`,
      type: 'band',
      grain: 'minute',
      y: ['low', 'high', { column: 'y', aggregate: 'last' }],
    })
    expect(data.totalPoints).toBe(90_000)
    expect(data.points.length).toBeLessThanOrEqual(2000)
    expect([Math.min(...valuesOf(data, 0)), Math.max(...valuesOf(data, 1))]).toEqual([-50, 900])
    expect(data.points.map(({ x }) => (Number(x) - START) / 60_000)).toEqual(valuesOf(data, 2))
    expect(valuesOf(data, 2)).toEqual(expect.arrayContaining([0, 99_999]))
    expect(data.points.filter(({ afterGap }) => afterGap).map(({ cells }) => cells[2])).toEqual(['60000'])
  })

  it.each([
    ['scatter', 'range % 997'],
    ['line', 'range'],
    ['bar', "'c' || range"],
  ])('keeps the outlier of a %s chart, and leaves out NaN', async (type, x) => {
    const y = "CASE range WHEN 4321 THEN 5000 WHEN 5 THEN 'NaN'::DOUBLE ELSE range % 1009 END"
    const data = await chart({ type, table: `SELECT ${x} AS x, ${y} AS y FROM range(20000)` })
    expect(data.points.length).toBeLessThanOrEqual(2000)
    expect(Math.max(...valuesOf(data, 0))).toBe(5000)
  })
})

describe('levels', () => {
  const levelled = (days: number, hours: number, minutes: number) => ({
    table: every('day', days, '1 AS y'),
    grain: 'day',
    levels: [
      { table: every('hour', hours, '2 AS y'), x: 'x', grain: 'hour' },
      { table: every('minute', minutes, '3 AS y'), x: 'x', grain: 'minute' },
    ],
  })

  it('each take a filter on x, whatever they call it', async () => {
    const spec = {
      table: `SELECT x::DATE AS date, y FROM (${every('day', 30, '1 AS y')})`,
      x: 'date',
      grain: 'day',
      picker: 'y',
      levels: [{ table: every('hour', 720, '1 AS y'), x: 'x', grain: 'hour' }],
    }
    const filters: Filter[] = [
      { column: 'x', operator: 'between', value: '2024-01-02 06:00', to: '2024-01-02 08:00' },
    ]
    expect(await chart(spec, { filters })).toMatchObject({ grain: 'hour', totalPoints: 3 })
  })

  it('start at minutes for one hour of data', async () => {
    expect(await chart(levelled(1, 1, 60))).toMatchObject({ grain: 'minute', totalPoints: 60 })
  })

  it.each([
    [undefined, 'day', 30],
    [{ from: START + 0.5 * HOUR, to: START + 47.5 * HOUR }, 'hour', 48],
    [{ from: START + HOUR, to: START + 3 * HOUR - 1 }, 'minute', 120],
  ])('follow the range %j', async (range, grain, totalPoints) => {
    expect(await chart(levelled(30, 720, 43_200), { range })).toMatchObject({ grain, totalPoints })
  })
})
