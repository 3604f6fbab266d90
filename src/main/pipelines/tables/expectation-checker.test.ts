import { describe, expect, it } from 'vitest'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { readings, readingsPipeline } from '../../testing/readings-pipeline'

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
})
