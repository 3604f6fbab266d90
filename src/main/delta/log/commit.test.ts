import { readdirSync, rmSync } from 'node:fs'
import fs from 'node:fs/promises'
import { syncBuiltinESMExports } from 'node:module'
import path from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { commitName, DeltaLog } from './delta-log'
import { DeltaStore } from '../delta-store'
import { testTable } from '../testing/tables'

function refuseHardLinks() {
  const link = vi.spyOn(fs, 'link').mockRejectedValue(Object.assign(new Error(), { code: 'EPERM' }))
  syncBuiltinESMExports()
  onTestFinished(() => {
    link.mockRestore()
    syncBuiltinESMExports()
  })
  return link
}

describe('writers that race for one version', () => {
  it('commits one, tells the other who won, and lets it try again', async () => {
    const { append, write, read, database, directory, store } = await testTable()
    const base = await append('SELECT 0 AS x')
    const written = [await write('SELECT 1 AS x'), await write('SELECT 2 AS x')]
    const results = await Promise.allSettled(
      written.map(({ files }) =>
        new DeltaStore(database).commit(directory, { base, operation: 'WRITE', add: files }),
      ),
    )
    const loser = results.findIndex(({ status }) => status === 'rejected')
    expect(results[loser]).toMatchObject({
      reason: {
        message: 'Another writer (Tarn, WRITE) wrote version 1 of the table first.',
        details: { code: 'conflict' },
      },
    })
    const won = (await store.latest(directory))!
    expect(await read(won)).toEqual([[0], [2 - loser]])
    const retried = await store.commit(directory, {
      base: won,
      operation: 'WRITE',
      add: written[loser]!.files,
    })
    expect(await read(retried, {}, 'FROM scan ORDER BY x')).toEqual([[0], [1], [2]])
  })

  it.each([true, false])('publishes exactly one of many (hard links: %s)', async (hasLinks) => {
    const refused = hasLinks ? null : refuseHardLinks()
    const { database, directory, actions } = await testTable()
    const log = new DeltaLog(database.root, directory)
    const won = await Promise.all(Array.from({ length: 8 }, (_, writer) => log.publish(0, [{ writer }])))
    expect(won.filter(Boolean)).toHaveLength(1)
    expect(actions(0)).toEqual([{ writer: won.indexOf(true) }])
    expect(readdirSync(log.folder)).toEqual([commitName(0)])
    if (refused) expect(refused).toHaveBeenCalled()
  })

  it('does not commit to a table that was replaced meanwhile', async () => {
    const { append, store, directory } = await testTable()
    const base = await append('SELECT 1 AS x')
    rmSync(path.join(directory, '_delta_log'), { recursive: true })
    await append('SELECT 2 AS x')
    await expect(store.commit(directory, { base, operation: 'WRITE' })).rejects.toThrow('deleted or replaced')
  })
})

describe('a commit', () => {
  it('overwrites in one version, keeps the table id, and leaves the old version readable', async () => {
    const { append, read, actions, store, directory } = await testTable()
    const first = await append('SELECT 1 AS x', { configuration: { owner: 'me' } })
    const second = await append(`SELECT 'a' AS y`, { remove: first.files })
    expect(actions(0)[1]).toEqual({ protocol: { minReaderVersion: 1, minWriterVersion: 2 } })
    expect(actions(1)).toMatchObject([
      { commitInfo: { readVersion: 0 } },
      {
        metaData: {
          id: first.tableId,
          format: { provider: 'parquet' },
          partitionColumns: [],
          configuration: { owner: 'me' },
        },
      },
      { remove: { path: first.files[0]!.path, dataChange: true } },
      { add: { partitionValues: {}, dataChange: true } },
    ])
    expect(await read(second)).toEqual([['a']])
    expect(await read(await store.at(directory, 0))).toEqual([[1]])
  })

  it('adds to an append-only table, but removes nothing from it', async () => {
    const { append } = await testTable()
    await append('SELECT 1 AS x', { configuration: { 'delta.appendOnly': 'true' } })
    const { files } = await append('SELECT 2 AS x')
    await expect(append('SELECT 3 AS x', { remove: files })).rejects.toThrow('append-only')
  })

  it.each([
    [{ minWriterVersion: 8 }, {}, 'writer version 8'],
    [{ minWriterVersion: 7, writerFeatures: ['rowTracking'] }, {}, 'cannot write: rowTracking'],
    [{ minWriterVersion: 2 }, { metadata: { 'delta.invariants': '{}' } }, 'cannot write: invariants'],
    [{ minWriterVersion: 2 }, { nullable: false }, 'x is NOT NULL'],
  ])('refuses to break the rules of %j %j', async (protocol, field, message) => {
    const { append, commitRaw } = await testTable()
    const { metadata, schema } = await append('SELECT 1 AS x')
    const schemaString = JSON.stringify({ ...schema, fields: [{ ...schema.fields[0], ...field }] })
    await commitRaw(
      1,
      { protocol: { minReaderVersion: 1, ...protocol } },
      { metaData: { ...metadata, schemaString } },
    )
    await expect(append('SELECT NULL::INTEGER AS x', { schema: undefined })).rejects.toThrow(message)
  })
})
