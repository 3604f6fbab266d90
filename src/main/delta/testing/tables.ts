import { readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { openDatabase, temporaryFolder } from '../../testing/fixtures'
import { commitName } from '../log/delta-log'
import { DeltaStore } from '../delta-store'
import { scanSql } from '../read/scan'
import type { Commit, ScanOptions, Snapshot, WriteOptions } from '../types'
import { writeFiles } from '../write/write'

/** A table in a temporary folder, with shorthands for writing and reading it. */
export async function testTable(name = 'table') {
  const database = await openDatabase(temporaryFolder())
  const store = new DeltaStore(database)
  const directory = path.join(database.root, name)
  const commitFile = (version: number) => path.join(directory, '_delta_log', commitName(version))

  const write = (select: string, options?: WriteOptions) =>
    database.withConnection({}, (connection) => writeFiles(connection, directory, select, options))

  async function append(select: string, commit: Partial<Commit> = {}) {
    const base = await store.latest(directory)
    const { files, schema } = await write(select, { partitionColumns: commit.partitionColumns })
    return store.commit(directory, { base, operation: 'WRITE', add: files, schema, ...commit })
  }

  const read = (snapshot: Snapshot, options?: ScanOptions, query = 'FROM scan') =>
    database.withConnection({}, async (connection) => {
      await connection.run(`CREATE TEMP VIEW scan AS ${await scanSql(connection, snapshot, options)}`)
      return connection.tuples(query)
    })

  const actions = (version: number) =>
    readFileSync(commitFile(version), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))

  /** Commits as another program would. */
  async function commitRaw(version: number, ...lines: object[]) {
    writeFileSync(commitFile(version), lines.map((line) => JSON.stringify(line)).join('\n'))
    return (await store.latest(directory))!
  }

  return { database, store, directory, commitFile, write, append, read, actions, commitRaw }
}
