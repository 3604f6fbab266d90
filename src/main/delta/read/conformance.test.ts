import { cpSync, rmSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import {
  type DeltaCase,
  hasShared,
  openDatabase,
  sharedDeltaCases,
  sharedFolder,
  temporaryFolder,
} from '../../testing/fixtures'
import { commitName, DeltaLog } from '../log/delta-log'
import { DeltaStore } from '../delta-store'
import { scanSql } from './scan'

const folder = path.join(sharedFolder, 'delta')
const valid = sharedDeltaCases(58, (found) => !found.expect.error)
const checkpointed = sharedDeltaCases(
  12,
  (found) => !found.expect.error && found.features.some((feature) => feature.startsWith('checkpoint')),
)

async function expectRows(root: string, { expect: expected }: DeltaCase) {
  const database = await openDatabase(root)
  const store = new DeltaStore(database)
  const snapshot = (await store.latest('table'))!
  expect(await store.rowCount(snapshot)).toBe(expected.rows)
  await database.withConnection({}, async (connection) => {
    await connection.run(`CREATE TEMP TABLE actual AS ${await scanSql(connection, snapshot)}`)
    expect(await connection.count('FROM actual')).toBe(expected.rows)
    expect(await connection.columns('FROM actual')).toEqual(snapshot.columns)
    if (!expected.data) return
    const answer = `FROM read_parquet(${literal(path.join(root, expected.data))})`
    const columns = (await connection.columns(answer)).map(({ name, type }) => ({
      name,
      type: type.replaceAll(' WITH TIME ZONE', '').replace('"NULL"', 'INTEGER'),
    }))
    expect(snapshot.columns).toMatchObject(columns)
    expect(await connection.tuples(`FROM (FROM actual EXCEPT ALL ${answer}) LIMIT 3`)).toEqual([])
  })
}

describe.skipIf(!hasShared)('the Delta Lake conformance tables', () => {
  it.each(valid)('reads $name', (found) => expectRows(path.join(folder, found.name), found), 30_000)

  it.each(checkpointed)('reads $name without the commits before its checkpoint', async (found) => {
    const root = temporaryFolder()
    cpSync(path.join(folder, found.name), root, { recursive: true })
    const log = new DeltaLog(root, path.join(root, 'table'))
    const { checkpoints } = await log.list()
    for (let version = 0; version < checkpoints[0]!.version; version++) {
      rmSync(path.join(log.folder, commitName(version)), { force: true })
    }
    await expectRows(root, found)
  })

  it.each([
    ['deltalog-invalid-protocol-version', /reader version 99/],
    ['deltalog-state-reconstruction-from-checkpoint-missing-protocol', /checkpoint has no protocol/],
    ['deltalog-state-reconstruction-without-metadata', /no metaData/],
  ])('refuses %s', async (name, reason) => {
    const store = new DeltaStore(await openDatabase(path.join(folder, name)))
    await expect(store.latest('table')).rejects.toThrow(reason)
  })

  it('finds no table in a folder without a log', async () => {
    const store = new DeltaStore(await openDatabase(path.join(folder, 'no-delta-log-folder')))
    expect(await store.latest('table')).toBeNull()
  })
})
