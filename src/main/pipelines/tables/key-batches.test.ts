import { expect, it } from 'vitest'
import { fileStats } from '../../delta/stats'
import { testTable } from '../../delta/testing/tables'
import { openLakehouse } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'

it('builds a large table a range of keys at a time, with each group whole and once', async () => {
  const events = await testTable('Tables/events')
  // Two files of a million rows, a thousand for each id. They share the ids 999 and null.
  await events.append('SELECT nullif(range // 1000, 5) AS id FROM range(1000000)')
  await events.append('SELECT nullif(range // 1000 + 999, 1005) AS id FROM range(1000000)')
  const expectations = [{ name: 'lucky', input: 'events', check: 'id IS DISTINCT FROM 1313', action: 'drop' }]
  const tables = { t: { sql: 'SELECT id, count(*) AS n FROM events GROUP BY id', expectations } }
  const lake = await openLakehouse(pipelineFiles('p', tables), events.database.root)

  expect((await lake.run()).steps).toMatchObject([{ rowsIn: 2_000_000, rowsDropped: 1000, rowsOut: 1997 }])
  expect(await lake.tuples('FROM t WHERE n <> 1000 ORDER BY id')).toEqual([
    [999, 2000],
    [null, 2000],
  ])
  const { files } = (await lake.workspace.lakehouse.catalog.require('t')).snapshot!
  expect(files.map((file) => fileStats(file).maxValues?.id)).toEqual([999, 1998])
})
