import { expect, it } from 'vitest'
import { openLakehouse, stepOf } from '../testing/lakehouse'
import { pipelineFiles } from '../testing/readings-pipeline'

// Of 1,000 trades, 100 have no time. Each of the others has one quote before it.
const TRADES = '(SELECT i % 3 AS k, CASE WHEN i % 10 > 0 THEN i END AS t FROM range(1000) AS r (i)) AS trades'
const QUOTES = '(SELECT i AS k, 0 AS since FROM range(3) AS r (i)) AS quotes'
const counts = (join: string, on: string) =>
  `SELECT 'é' AS mark, count(*)::INT AS n, count(since)::INT AS matched FROM ${TRADES} ASOF ${join} JOIN ${QUOTES} ON${on}`

it('matches no row without a time in an ASOF join, in a query or in a table', async () => {
  const sql = counts('LEFT', ' trades.k = quotes.k AND t >= since')
  const lake = await openLakehouse(pipelineFiles('p', { joined: { sql } }))
  await lake.run()
  expect(await lake.tuples('FROM joined')).toEqual([['é', 1000, 900]])
  for (const [join, on, rows] of [
    ['LEFT', '(quotes.since < trades.t::BIGINT + 1 AND trades.k = quotes.k)', 1000],
    ['LEFT', ' trades.k = quotes.k AND to_timestamp(t) + INTERVAL 1 HOUR >= to_timestamp(since * 1e3)', 1000],
    ['LEFT', ' trades.k = quotes.k AND CASE WHEN t > 0 THEN abs(t) END >= since', 1000],
    ['', ' trades.k = quotes.k AND coalesce(t, -1) >= since', 900],
    ['FULL', ' trades.k = quotes.k AND t >= since', 1000],
    ['', ' trades.k = quotes.k AND t >= since', 900],
  ] as const)
    expect(await lake.tuples(counts(join, on))).toEqual([['é', rows, 900]])
})

it('warns of an ASOF join that it cannot mend', async () => {
  const sql = `FROM ${TRADES} ASOF JOIN (SELECT 0 AS k, 0 AS t) AS quotes USING (k, t)`
  const lake = await openLakehouse(pipelineFiles('p', { joined: { sql } }))
  const warningsOf = (query: string) =>
    lake.workspace.lakehouse.withQuery(query, {}, (_, { warnings }) => Promise.resolve(warnings))
  const warnings = [expect.stringContaining('USING (k, t) can match a row whose t is null')]
  expect(stepOf(await lake.run(), 'joined').warnings).toEqual(warnings)
  expect(await warningsOf(sql)).toEqual(warnings)
  expect(await warningsOf(counts('', ' trades.k = quotes.k AND t + (SELECT 1) >= since'))).toEqual([
    expect.stringContaining('Compute the time as a column'),
  ])
  expect(await warningsOf(counts('', ' trades.k = quotes.k AND abs(t) >= since'))).toEqual([])
})
