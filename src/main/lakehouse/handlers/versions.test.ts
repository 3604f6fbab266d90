import { chmodSync, cpSync, rmSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { testTable } from '../../delta/testing/tables'
import { hasShared, sharedFolder, temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, type TestLakehouse } from '../../testing/lakehouse'
import { hasFolderPermissions, whileReadOnly } from '../../testing/read-only'
import { readings, readingsPipeline } from '../../testing/readings-pipeline'

/** The table `t`, with one version for each SELECT, each replacing the last. */
async function history(...selects: string[]) {
  const table = await testTable('Tables/t')
  for (const select of selects) {
    await table.append(select, { remove: (await table.store.latest(table.directory))?.files })
  }
  return { table, lake: await openLakehouse({}, table.database.root) }
}

async function restore(lake: TestLakehouse, name: string, version: number) {
  const { latest } = await lake.call('versions.planRestore', { name, version })
  return lake.call('versions.restore', { name, version, latest })
}

async function onlyIn(lake: TestLakehouse, version: number, other: number) {
  const dataset = { kind: 'difference', table: 't', version, other } as const
  return (await lake.call('grid.page', { dataset, offset: 0, limit: 100 })).rows
}

describe('versions', () => {
  it('are listed in pages with their row change, and say when their files are gone', async () => {
    const { table, lake } = await history('FROM range(3)', 'FROM range(10)', 'FROM range(4)')
    rmSync(path.join(table.directory, table.actions(0).at(-1).add.path))
    expect((await lake.call('versions.list', { name: 't', limit: 2 })).versions).toMatchObject([
      { version: 2, operation: 'WRITE', rows: 4, rowChange: -6, unavailable: null },
      { version: 1, rows: 10, rowChange: 7, unavailable: null },
    ])
    expect((await lake.call('versions.list', { name: 't', upTo: 0, limit: 2 })).versions).toMatchObject([
      { version: 0, rowChange: 3, unavailable: expect.stringContaining('vacuumed') },
    ])
    await expect(restore(lake, 't', 0)).rejects.toThrow('vacuumed')
  })

  it('differ as multisets, across added and retyped columns', async () => {
    const { lake } = await history(
      'SELECT unnest([1, 1, 1, 2, NULL]) AS a',
      "SELECT unnest([1, 2, NULL])::BIGINT AS a, unnest([NULL, 'x', NULL]) AS b",
      "SELECT unnest(['1', 'two']) AS a",
    )
    expect(await onlyIn(lake, 1, 0)).toEqual([['2', 'x']])
    expect(await onlyIn(lake, 0, 1)).toEqual([
      ['1', null],
      ['1', null],
      ['2', null],
    ])
    expect(await onlyIn(lake, 2, 0)).toEqual([['two']])
  })
})

describe('a restore', () => {
  it('commits the old rows and schema anew, unless the table has moved on', async () => {
    const { lake } = await history('SELECT 1 AS a', "SELECT 'x' AS b")
    await expect(lake.call('versions.restore', { name: 't', version: 0, latest: 0 })).rejects.toThrow(
      'moved on',
    )
    expect(await restore(lake, 't', 0)).toEqual({ latest: 2, nextRun: null })
    expect(await lake.query('FROM t')).toEqual([{ a: 1 }])
  })

  it('names a writer feature that it cannot honour, and writes nothing', async () => {
    const { table, lake } = await history('SELECT 1 AS a')
    await table.commitRaw(1, {
      protocol: { minReaderVersion: 1, minWriterVersion: 7, writerFeatures: ['rowTracking'] },
    })
    const before = lake.listing()
    await expect(lake.call('versions.restore', { name: 't', version: 0, latest: 1 })).rejects.toThrow(
      'rowTracking',
    )
    expect(lake.listing()).toEqual(before)
  })

  it.runIf(hasFolderPermissions)('is refused in a read-only folder', async () => {
    const { lake } = await history('SELECT 1 AS a', 'SELECT 2 AS a')
    await expect(whileReadOnly(lake.root, () => restore(lake, 't', 0))).rejects.toThrow('read-only')
  })

  it.skipIf(!hasShared)("undoes and redoes a deletion vector of Spark's", async () => {
    const root = temporaryFolder()
    cpSync(path.join(sharedFolder, 'delta/table-with-dv-small/table'), `${root}/Tables/t`, {
      recursive: true,
    })
    for (const folder of ['Tables/t', 'Tables/t/_delta_log']) chmodSync(path.join(root, folder), 0o755)
    const lake = await openLakehouse({}, root)
    expect(await onlyIn(lake, 0, 1)).toEqual([['0'], ['9']])
    await restore(lake, 't', 0)
    expect(await lake.tuples('SELECT count(*) FROM t')).toEqual([[10]])
    await restore(lake, 't', 1)
    expect(await lake.tuples('SELECT min(value), max(value), count(*) FROM t')).toEqual([[1, 8, 8]])
  })

  it.each([
    ['readings', /loads the raw files/],
    ['clean', /rebuilds this table/],
  ])("of a pipeline's table %s neither loses nor doubles rows in later runs", async (name, nextRun) => {
    const lake = await openLakehouse(
      readingsPipeline({
        clean: { sql: 'SELECT value FROM readings', write: 'append' },
        copy: { sql: 'SELECT value FROM clean', write: 'append' },
      }),
    )
    const values = async (table: string) =>
      (await lake.tuples(`SELECT value FROM ${table} ORDER BY 1`)).flat()
    async function load(value: number) {
      lake.write({ [`Files/${value}.csv`]: readings(`a,2024-01-01,${value}`) })
      await lake.run()
    }
    await load(1)
    await load(2)
    expect((await restore(lake, name, 0)).nextRun).toMatch(nextRun)
    expect(await values(name)).toEqual([1])
    await load(3)
    await load(4)
    for (const table of ['readings', 'clean', 'copy']) expect(await values(table)).toEqual([1, 2, 3, 4])
  })

  it('keeps the rows of missing files that a source keeps', async () => {
    const columns = { value: { type: 'long' } }
    const sources = { readings: { files: 'Files/**', columns, keep_missing: true } }
    const lake = await openLakehouse({ ...readingsPipeline({}, { sources }), 'Files/1.csv': 'value\n1\n' })
    await lake.run()
    lake.remove('Files/1.csv')
    lake.write({ 'Files/2.csv': 'value\n2\n' })
    await lake.run()
    await restore(lake, 'readings', 0)
    await lake.run()
    expect(await lake.tuples('SELECT value FROM readings ORDER BY 1')).toEqual([[1], [2]])
  })
})
