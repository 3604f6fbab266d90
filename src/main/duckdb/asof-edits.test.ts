import { expect, it } from 'vitest'
import { openLakehouse, stepOf } from '../testing/lakehouse'
import { pipelineFiles, readings, readingsPipeline } from '../testing/readings-pipeline'

// 1,000 trades, of which some lack a key, a desk or a time. Each key and desk, null too, has one quote before them all.
const trades = Array.from({ length: 1000 }, (_, i) => ({
  hasKey: i % 7 > 0,
  hasDesk: i % 11 > 0,
  hasTime: i % 10 > 0,
}))
const TIMED = trades.filter(({ hasTime }) => hasTime).length
const WHOLE = trades.filter((trade) => Object.values(trade).every(Boolean)).length
const TABLES = `WITH trades AS (
    SELECT 'é' AS mark, if(i % 7 > 0, i % 3, NULL) AS k, if(i % 11 > 0, 1, NULL) AS desk, if(i % 10 > 0, i, NULL) AS t
    FROM range(1000) AS r (i)),
  quotes AS (FROM (VALUES (0), (1), (2), (NULL)) AS a (k), (VALUES (1), (NULL)) AS b (desk), (SELECT 0 AS t, 5 AS bid))`
/** The quotes that have a null, which only a right or full join gives. */
const UNMATCHED_QUOTES = 5
const USING = 'USING (k, desk, t)'

const counts = (select: string) =>
  `${TABLES} SELECT count(*)::INT AS n, count(bid)::INT AS matched FROM (${select})`

it('matches no null in the ON of an ASOF join', async () => {
  const on = (join: string, time: string) =>
    counts(
      `SELECT bid FROM trades a ASOF ${join} JOIN quotes b ON(a.k = b.k AND b.desk = a.desk AND ${time})`,
    )
  const lake = await openLakehouse({
    ...pipelineFiles('p', { joined: { sql: on('LEFT', 'a.t + (SELECT 1) >= b.t') } }),
    'Files/lag.csv': 'lag\n1\n',
  })
  expect(stepOf(await lake.run(), 'joined').warnings).toEqual([])
  expect(await lake.tuples('FROM joined')).toEqual([[1000, WHOLE]])
  for (const time of [
    'a.t >= b.t',
    'b.t < a.t::DECIMAL(10, 2) + 1',
    'to_timestamp(a.t) + INTERVAL 1 HOUR >= to_timestamp(b.t * 1e3)',
    'CASE WHEN a.t > 0 THEN abs(a.t) END >= b.t',
    '(a.t -- late\n + 9007199254740993) >= (b.t) + 9007199254740993',
    "a.t + (SELECT max(lag) FROM 'Files/lag.csv') >= b.t",
    'a.t + (SELECT min(n) FROM joined AT (VERSION => 0)) >= b.t',
    '(SELECT a.t) >= b.t',
    `a.t >= b.t + (SELECT count(bid) - ${WHOLE} FROM trades ASOF LEFT JOIN quotes ${USING})`,
  ])
    expect(await lake.tuples(on('LEFT', time)), time).toEqual([[1000, WHOLE]])
  expect(await lake.tuples(on('', 'coalesce(a.t, -1) >= b.t'))).toEqual([[WHOLE, WHOLE]])
  expect(await lake.tuples(on('FULL', 'a.t >= b.t'))).toEqual([
    [1000 + UNMATCHED_QUOTES, WHOLE + UNMATCHED_QUOTES],
  ])
})

it('matches null keys under IS NOT DISTINCT FROM, and keys of any type', async () => {
  const lake = await openLakehouse()
  const matched = async (on: string) =>
    (await lake.tuples(counts(`SELECT bid FROM trades a ASOF LEFT JOIN quotes b ON ${on}`)))[0]![1]
  for (const key of [
    '@.k',
    '@.k::VARCHAR',
    "DATE '1970-01-01' + @.k::INT",
    'to_seconds(@.k)',
    'md5(@.k::VARCHAR)::UUID',
  ]) {
    const [a, b] = ['a', 'b'].map((side) => key.replaceAll('@', side))
    const on = `a.t >= b.t AND ${a} IS NOT DISTINCT FROM ${b} AND a.desk::DOUBLE IS NOT DISTINCT FROM b.desk`
    expect(await matched(on), key).toBe(TIMED)
  }
  const listed = (side: string) => `if(${side}.k IS NULL, NULL, [${side}.k, 7])`
  expect(await matched(`${listed('a')} = ${listed('b')} AND a.desk = b.desk AND a.t >= b.t`)).toBe(WHOLE)
})

it('matches no null in the USING of an ASOF join, and keeps its columns', async () => {
  const lake = await openLakehouse()
  for (const [join, rows, matched] of [
    ['', WHOLE, WHOLE],
    ['LEFT OUTER', 1000, WHOLE],
    ['RIGHT', WHOLE + UNMATCHED_QUOTES, WHOLE + UNMATCHED_QUOTES],
    ['FULL', 1000 + UNMATCHED_QUOTES, WHOLE + UNMATCHED_QUOTES],
  ] as const)
    expect(await lake.tuples(counts(`FROM trades ASOF ${join} JOIN quotes ${USING}`))).toEqual([
      [rows, matched],
    ])

  const from = `trades a ASOF LEFT JOIN quotes b ${USING}`
  for (const [select, names] of [
    [`FROM ${from} ORDER BY ALL`, 'mark k desk t bid'],
    [`FROM (SELECT 1 AS one), (${from})`, 'one mark k desk t bid'],
    [`FROM ${from} SELECT*`, 'mark k desk t bid'],
    [`SELECT a.t, b.*, (SELECT * FROM (SELECT 1)) AS one FROM ${from}`, 't k desk t_1 bid one'],
    [`SELECT * EXCLUDE (k, desk) REPLACE (t + 1 AS t) FROM ${from}`, 'mark t bid'],
    [`SELECT * EXCLUDE a.mark FROM ${from}`, 'k desk t bid'],
    [`SELECT COLUMNS(*)::VARCHAR FROM ${from}`, 'mark k desk t bid'],
    [`SELECT * LIKE '%d' FROM ${from}`, 'bid'],
    [
      `FROM ${from} ASOF LEFT JOIN (SELECT k, desk, t, bid AS ask FROM quotes) ${USING}`,
      'mark k desk t bid ask',
    ],
    [`FROM trades ASOF LEFT JOIN quotes JOIN (SELECT 5 AS bid) USING (bid) ${USING}`, 'mark k desk t bid'],
    [`SELECT j.* FROM (${from} JOIN (SELECT 1 AS one) ON true) AS j`, 'mark k desk t bid one'],
  ] as const) {
    const [row] = await lake.query(`${TABLES} FROM (${select}) LIMIT 1`)
    expect(Object.keys(row!).join(' '), select).toBe(names)
    expect(await lake.tuples(counts(select)), select).toEqual([[1000, WHOLE]])
    const twice = `SELECT bid FROM (${select}) UNION ALL SELECT bid FROM (${select})`
    expect(await lake.tuples(counts(twice)), twice).toEqual([[2000, 2 * WHOLE]])
  }
  const branches = `SELECT bid FROM ${from} UNION ALL SELECT bid FROM trades ASOF JOIN quotes ${USING}`
  expect(await lake.tuples(counts(branches))).toEqual([[1000 + WHOLE, 2 * WHOLE]])
})

it('refreshes only the changed groups of a table that has an ASOF join with USING', async () => {
  const sql = (join: string) => `SELECT sensor, count(*) AS n, count(b.value) AS matched
    FROM readings a ASOF ${join} JOIN readings b USING (sensor, taken) GROUP BY sensor`
  const rows = Array.from({ length: 200 }, (_, i) => `${'xy'[i % 2]},${i < 20 ? '' : `${1800 + i}-01-01`},1`)
  const lake = await openLakehouse({
    ...readingsPipeline({ kept: { sql: sql('LEFT') }, matched: { sql: sql('') } }),
    'Files/a.csv': readings(...rows),
  })
  await lake.run()
  lake.write({ 'Files/b.csv': readings('x,,1', 'x,2024-01-01,1') })
  const run = await lake.run()
  for (const table of ['kept', 'matched'])
    expect(stepOf(run, table).summary).toBe('Recomputed 1 group by sensor')
  expect(await lake.tuples('FROM kept ORDER BY 1')).toEqual([
    ['x', 102, 91],
    ['y', 100, 90],
  ])
  expect(await lake.tuples('FROM matched ORDER BY 1')).toEqual([
    ['x', 91, 91],
    ['y', 90, 90],
  ])
})

it('refuses a null in a join that it cannot mend, but lets a pipeline run with a warning', async () => {
  const sql = (left: string) => counts(`SELECT COLUMNS('b.*') FROM ${left} ASOF LEFT JOIN quotes ${USING}`)
  const lake = await openLakehouse(pipelineFiles('p', { joined: { sql: sql('trades') } }))
  const advice = 'Write it as ON a.k = b.k AND a.desk = b.desk AND a.t >= b.t'
  expect(stepOf(await lake.run(), 'joined').warnings).toEqual([expect.stringContaining(advice)])
  await expect(lake.query(sql('trades'))).rejects.toThrow(advice)
  expect(await lake.tuples(sql('(FROM trades WHERE k + desk + t IS NOT NULL)'))).toEqual([[WHOLE, WHOLE]])
})
