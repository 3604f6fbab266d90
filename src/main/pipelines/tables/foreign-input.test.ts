import { cpSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { testTable } from '../../delta/testing/tables'
import { literal } from '../../duckdb/quote'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'

/** One row for each value, on that day of January. */
const rows = (...values: number[]) =>
  `SELECT make_timestamp(2024, 1, value, 0, 0, 0) AS taken, value FROM unnest([${values}]) AS _(value)`

it("follows another program's table through appends, compaction, deletes, a cleaned log and a move", async () => {
  const events = await testTable('Tables/events')
  await events.append(rows(1))
  let lake = await openLakehouse(
    pipelineFiles('follow', {
      copy: { sql: 'SELECT taken, value FROM events', write: 'append' },
      daily: {
        sql: 'SELECT CAST(taken AS DATE) AS day, sum(value) AS value FROM events GROUP BY ALL',
        incremental: { time: 'taken', output_time: 'day', grain: 'day' },
      },
    }),
    events.database.root,
  )
  async function expectRun(rowsRead: [copy: number, daily: number], values: number[]) {
    const run = await lake.run()
    expect(['copy', 'daily'].map((table) => stepOf(run, table).rowsIn ?? 0)).toEqual(rowsRead)
    for (const table of ['copy', 'daily']) {
      expect((await lake.tuples(`SELECT value FROM ${table} ORDER BY 1`)).flat()).toEqual(values)
    }
  }
  async function cleanLog(version: number) {
    const { protocol, metadata, files } = (await events.store.latest(events.directory))!
    const actions = path.join(events.database.root, '.actions.json')
    const adds = files.map(({ path, size, stats }) => ({
      add: { path, size, stats, partitionValues: {}, modificationTime: 0, dataChange: false },
    }))
    writeFileSync(actions, JSON.stringify([{ protocol }, { metaData: metadata }, ...adds]))
    const checkpoint = events.commitFile(version).replace('.json', '.checkpoint.parquet')
    await events.database.withConnection({}, (connection) =>
      connection.run(`COPY (FROM read_json(${literal(actions)})) TO ${literal(checkpoint)}`),
    )
    for (let old = 0; old < version; old++) rmSync(events.commitFile(old), { force: true })
  }

  await expectRun([1, 1], [1])
  const { files } = await events.append(rows(2))
  await events.append(rows(1, 2), { remove: files, dataChange: false })
  const compacted = await events.append(rows(3))
  await expectRun([2, 2], [1, 2, 3])

  await events.append(rows(2, 3), { remove: compacted.files })
  await expectRun([0, 0], [2, 3])

  await cleanLog(4)
  await events.append(rows(4))
  await expectRun([1, 1], [2, 3, 4])

  await events.append(rows(5))
  await events.append(rows(6))
  await cleanLog(7)
  await expectRun([5, 5], [2, 3, 4, 5, 6])

  await events.append(rows(7))
  const root = temporaryFolder()
  cpSync(lake.root, root, { recursive: true })
  lake = await openLakehouse({}, root)
  await expectRun([1, 1], [2, 3, 4, 5, 6, 7])
})
