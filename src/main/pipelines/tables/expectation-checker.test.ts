import { describe, expect, it } from 'vitest'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { pipelineFiles, readings, readingsPipeline } from '../../testing/readings-pipeline'

describe('expectations', () => {
  const files = (action: string) => ({
    'Files/1.csv': readings('a,2024-01-01 10:00:00,1', 'b,2024-01-01 10:00:00,-1', 'c,2024-01-01 10:00:00,'),
    ...readingsPipeline({
      t: { sql: 'FROM readings', expectations: [{ name: 'positive', check: 'value > 0', action }] },
    }),
  })

  it.each([
    ['warn', 'succeeded', 3, 0],
    ['drop', 'succeeded', 1, 2],
    ['fail', 'failed', 0, 0],
  ])(
    '%s counts false and null, and keeps the offending rows',
    async (action, status, rowsOut, rowsDropped) => {
      const lake = await openLakehouse(files(action))
      const [run] = await lake.attempt()
      expect(stepOf(run!, 't')).toMatchObject({
        status,
        rowsOut,
        rowsDropped,
        expectations: [{ name: 'positive', action, failedRows: 2 }],
      })
      const dataset = { kind: 'violations', runId: run!.id, table: 't', expectation: 'positive' } as const
      const sensors = await lake.workspace.lakehouse.withDataset(dataset, {}, (connection, { sql }) =>
        connection.tuples(`SELECT sensor FROM (${sql})`),
      )
      expect(sensors).toEqual([['b'], ['c']])
    },
  )

  it.each([
    ['few', 1000, 300],
    ['most', 1, 300_000],
  ])('counts exactly where %s rows of a large table break them', async (_, every, failedRows) => {
    const expectations = [
      { name: 'indivisible', check: `n % ${every} <> 0`, action: 'drop' },
      { name: 'early', check: 'n < 299990', action: 'warn' },
    ]
    const lake = await openLakehouse({
      ...files('warn'),
      ...readingsPipeline({ t: { sql: 'SELECT range AS n FROM range(300000)', expectations } }),
    })
    const [run] = await lake.attempt()
    expect(stepOf(run!, 't')).toMatchObject({
      rowsOut: 300_000 - failedRows,
      rowsDropped: failedRows,
      expectations: [{ failedRows }, { failedRows: 10 }],
    })
    const dataset = { kind: 'violations', runId: run!.id, table: 't', expectation: 'early' } as const
    const kept = await lake.workspace.lakehouse.withDataset(dataset, {}, (connection, { sql }) =>
      connection.tuples(`SELECT min(n), count(*) FROM (${sql})`),
    )
    expect(kept).toEqual([[299_990n, 10n]])
  })

  it("counts exactly on a large input, whether or not its files' statistics settle a check", async () => {
    const failures = {
      'n >= 0': 0,
      'n > 0': 1,
      '5 <= n': 5,
      'n <> 7 AND n IS NOT NULL': 1,
      'n BETWEEN 0 AND 199999': 0,
      'n BETWEEN 0 AND 199998': 1,
      'n < 3 OR n = 199999': 199_996,
      "name <> ''": 0,
      "name = 'a'": 0,
      'gap >= 0': 2,
      'gap IS DISTINCT FROM -1': 0,
      'gap IS NULL': 199_998,
      'ratio <= 1': 1,
    }
    const sql =
      "SELECT range AS n, 'a' AS name, nullif(n % 100000, 0) AS gap, n / n AS ratio FROM range(200000)"
    const tables = Object.keys(failures).map((check, index) => [
      `t${index}`,
      {
        sql: 'SELECT count(*) AS n FROM big',
        expectations: [{ name: 'rule', input: 'big', check, action: 'drop' }],
      },
    ])
    const lake = await openLakehouse(
      pipelineFiles('p', { big: { sql }, ...(Object.fromEntries(tables) as object) }),
    )
    const { steps } = await lake.run()
    expect(steps.slice(1).map(({ rowsDropped }) => rowsDropped)).toEqual(Object.values(failures))
    expect(await lake.tuples('FROM t9')).toEqual([[199_998]])
  })
})
