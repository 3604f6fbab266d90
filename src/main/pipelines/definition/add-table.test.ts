import { describe, expect, it } from 'vitest'
import { openLakehouse } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'
import { addTable } from './add-table'

describe('adding a table', () => {
  it('writes a pipeline that runs, and keeps the comments of one that exists', async () => {
    const yaml = '# Mine\nformat: 1\ntables:\n  # The first\n  a:\n    layer: silver # for now\n'
    const lake = await openLakehouse({
      'pipelines/p/pipeline.yaml': yaml,
      'pipelines/p/a.sql': 'SELECT 2 AS n',
    })
    const table = { pipeline: 'P', name: 'b', layer: 'gold', sql: 'FROM a', write: 'merge' } as const
    await addTable(lake.workspace.lakehouse.engine, { ...table, keys: ['n'] })
    expect(lake.read('pipelines/p/pipeline.yaml')).toBe(
      `${yaml}  b:\n    layer: gold\n    write: merge\n    keys:\n      - n\n`,
    )
    await lake.run()
    await lake.call('sql.saveAsTable', {
      pipeline: 'q',
      name: 'c',
      layer: 'gold',
      sql: 'SELECT n * 3 n FROM b;',
    })
    await lake.run({ pipelines: ['q'] })
    expect(await lake.tuples('FROM c')).toEqual([[6]])
  })

  it('refuses what would break a pipeline or change the query, and writes nothing', async () => {
    const lake = await openLakehouse({
      ...pipelineFiles('p', { a: { sql: 'SELECT 1 AS n' } }),
      ...pipelineFiles('q', { b: { sql: 'FROM a' } }),
      ...pipelineFiles('gone', { orphan: { sql: 'FROM a' } }),
      ...pipelineFiles('r', {}, { views: { a: 'view.sql' } }),
      'pipelines/r/view.sql': 'SELECT 5 AS n',
      'pipelines/p/notes.sql': '-- mine',
    })
    await lake.run()
    lake.remove('pipelines/gone')
    const before = [lake.listing(), lake.read('pipelines/p/pipeline.yaml')]
    for (const [change, message] of [
      [{ name: 'B' }, 'pipeline q already has a table'],
      [{ name: 'orphan' }, 'folder already has a table'],
      [{ name: 'notes' }, 'notes.sql already exists'],
      [{ name: '../x' }, 'cannot name a table'],
      [{ pipeline: '../x' }, 'cannot name a pipeline'],
      [{ sql: 'FROM b' }, 'in a cycle'],
      [{ sql: 'SELECT nope FROM a' }, 'not found'],
      [{ sql: 'FROM a AT (VERSION => 0)' }, 'earlier version'],
      [{ pipeline: 'r' }, 'a is a view'],
    ] as const) {
      const table = { pipeline: 'p', name: 'c', layer: 'gold', sql: 'FROM a', ...change } as const
      await expect.soft(lake.call('sql.saveAsTable', table)).rejects.toThrow(message)
    }
    expect([lake.listing(), lake.read('pipelines/p/pipeline.yaml')]).toEqual(before)
  })
})
