import { rmSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { testTable } from '../testing/tables'
import type { Snapshot } from '../types'

/** Version 0 holds 1; version 1 adds 2; version 2 replaces both by 3. */
async function threeVersions() {
  const table = await testTable()
  const first = await table.append('SELECT 1 AS x')
  const second = await table.append('SELECT 2 AS x')
  const third = await table.append('SELECT 3 AS x', { remove: second.files })
  async function changedRows(snapshot: Snapshot, since: number) {
    const changes = await table.store.changes(snapshot, since)
    if (!changes) return null
    const added = (await table.read(snapshot, { files: changes.added })).flat()
    return { added, removed: (await table.read(snapshot, { files: changes.removed })).flat() }
  }
  return { ...table, first, second, third, changedRows }
}

describe('the changes between versions', () => {
  it('are the rows that came and went, less those that did both', async () => {
    const { second, third, changedRows } = await threeVersions()
    expect(await changedRows(second, 0)).toEqual({ added: [2], removed: [] })
    expect(await changedRows(third, 0)).toEqual({ added: [3], removed: [1] })
    expect(await changedRows(third, 1)).toEqual({ added: [3], removed: [1, 2] })
    expect(await changedRows(third, 2)).toEqual({ added: [], removed: [] })
  })

  it('leave out a compaction', async () => {
    const { append, third, changedRows } = await threeVersions()
    const compacted = await append('SELECT 3 AS x', { remove: third.files, dataChange: false })
    expect(await changedRows(compacted, 2)).toEqual({ added: [], removed: [] })
  })

  it('give a removed file its partition values, where the remove has none', async () => {
    const { append, commitRaw, store, read } = await testTable()
    const { files } = await append(`SELECT 1 AS x, 'a' AS p`, { partitionColumns: ['p'] })
    const emptied = await commitRaw(1, { remove: { path: files[0]!.path, dataChange: true } })
    expect(await read(emptied, { files: (await store.changes(emptied, 0))!.removed })).toEqual([[1, 'a']])
  })

  it('are unknown across a change of partition columns', async () => {
    const { append, store } = await testTable()
    const row = `SELECT 1 AS x, 'a' AS p, 'b' AS q`
    const { files } = await append(row, { partitionColumns: ['p'] })
    expect(await store.changes(await append(row, { partitionColumns: ['q'], remove: files }), 0)).toBeNull()
  })

  it('are unknown where mapped columns swapped their names', async () => {
    const { append, commitRaw, store, read } = await testTable()
    const { metadata, schema } = await append('SELECT 1 AS x, 2 AS y')
    const mapped = (...physical: string[]) => {
      const fields = schema.fields.map((field, index) => ({
        ...field,
        metadata: { 'delta.columnMapping.physicalName': physical[index] },
      }))
      const configuration = { 'delta.columnMapping.mode': 'name' }
      return { metaData: { ...metadata, configuration, schemaString: JSON.stringify({ ...schema, fields }) } }
    }
    await commitRaw(1, { protocol: { minReaderVersion: 2, minWriterVersion: 5 } }, mapped('x', 'y'))
    const swapped = await commitRaw(2, mapped('y', 'x'))
    expect(await read(swapped)).toEqual([[2, 1]])
    expect(await store.changes(swapped, 1)).toBeNull()
  })

  it('are unknown once a file or a commit is gone, and since a later version', async () => {
    const { first, third, changedRows, directory, commitFile } = await threeVersions()
    expect(await changedRows(first, 1)).toBeNull()
    rmSync(path.join(directory, first.files[0]!.path))
    expect(await changedRows(third, 1)).toBeNull()
    rmSync(commitFile(1))
    expect(await changedRows(third, 0)).toBeNull()
  })
})
