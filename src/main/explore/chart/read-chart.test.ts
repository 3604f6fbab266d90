import { chartSpecSchema } from '@shared/chart-spec'
import type { ChartData, ChartQuery } from '@shared/contract/charts'
import { describe, expect, it } from 'vitest'
import { openDatabase } from '../../testing/fixtures'
import { neverAborted, readerOf } from '../testing/relations'
import { readChart } from './read-chart'

/** A spec's tables are SELECTs here. */
async function chart(spec: object, view: Omit<ChartQuery, 'spec'> = {}) {
  const database = await openDatabase()
  const query = { spec: chartSpecSchema.parse({ title: 'Chart', x: 'x', y: 'y', ...spec }), ...view }
  return readChart((sql) => readerOf(database, sql), query, neverAborted)
}

const START = Date.UTC(2024, 0, 1)
const HOUR = 3_600_000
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
    [{ y: 'name' }, 'name is VARCHAR, and a y must be a number'],
    [{ grain: 'day' }, 'x is INTEGER, so it cannot be grouped by day'],
  ])('refuses %j', async (spec, message) => {
    await expect(chart({ table: "SELECT 1 AS x, 2 AS y, 'a' AS name", ...spec })).rejects.toThrow(message)
  })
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
