import { expect, it } from 'vitest'
import { openDatabase } from '../../testing/fixtures'
import { neverAborted, readerOf } from '../testing/relations'
import { guessChart } from './guess-chart'

const count = [{ aggregate: 'count' }]

it.each([
  [
    "range AS id, TIMESTAMP '2024-01-01' + to_minutes(range) AS t, 's' || range % 3 AS symbol, range / 7 AS price",
    { type: 'line', x: 't', grain: 'hour', y: [{ column: 'price', aggregate: 'avg' }], series: 'symbol' },
  ],
  ["DATE '2000-01-01' + to_months(range::INT % 24) AS m", { type: 'line', x: 'm', grain: 'month', y: count }],
  [
    "'c' || range % 20 AS city, range AS rides",
    { type: 'bar', x: 'city', y: [{ column: 'rides', aggregate: 'avg' }], sort: 'descending' },
  ],
  [
    "'s' || range % 3 AS shop, range / 7 AS unit_cost, range / 3 AS amount",
    { type: 'bar', x: 'shop', y: [{ column: 'amount', aggregate: 'sum' }], sort: 'descending' },
  ],
  [
    "DATE '2024-01-01' + range::INT % 30 AS d, 'c' || range % 9 AS city, range % 9 / 2 AS lat, range AS aqi, range AS SiteID",
    { type: 'line', x: 'd', grain: 'day', y: [{ column: 'aqi', aggregate: 'avg' }], series: 'city' },
  ],
  ['range AS height, range / 2 AS weight', { type: 'scatter', x: 'height', y: [{ column: 'weight' }] }],
  ['[range] AS list', { type: 'bar', x: 'list', y: count }],
  ['now() AS _load_date, 1 AS n', { type: 'bar', x: 'n', y: count }],
])('guesses a chart for %s', async (columns, chart) => {
  const read = readerOf(await openDatabase(), `SELECT ${columns} FROM range(5000)`)
  expect((await read(neverAborted, guessChart)).chart).toEqual(chart)
})
