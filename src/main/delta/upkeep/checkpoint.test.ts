import { readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test, vi } from 'vitest'
import { literal } from '../../duckdb/quote'
import { checkpointName, DeltaLog } from '../log/delta-log'
import { DeltaStore } from '../delta-store'
import { testTable } from '../testing/tables'
import { scanSql } from '../read/scan'
import { writeCheckpoint } from './write-checkpoint'

const DAY = 86_400_000

async function checkpointed() {
  const table = await testTable()
  const { database, store, directory } = table
  const inLog = (name = '') => path.join(directory, '_delta_log', name)
  return {
    ...table,
    inLog,
    async checkpoint() {
      const snapshot = (await store.latest(directory))!
      await database.withConnection({}, (connection) => writeCheckpoint(connection, snapshot))
    },
    /** Reads the Parquet itself, without Tarn's reader. */
    raw: (version: number, sql: string) =>
      database.withConnection({}, (connection) =>
        connection.tuples(sql.replace('$file', literal(inLog(checkpointName(version))))),
      ),
    reopen: () => new DeltaStore(database),
    versionsOf: (ending: string) =>
      readdirSync(inLog())
        .filter((name) => name.endsWith(ending))
        .map((name) => parseInt(name, 10))
        .sort((a, b) => a - b),
  }
}

test('a checkpoint holds the whole state in MAP columns, and stands in for the commits', async () => {
  const { write, store, directory, checkpoint, raw, inLog, commitFile, reopen, read } = await checkpointed()
  const { files, schema } = await write(`FROM (VALUES (1, 'a/b'), (2, NULL)) AS t(n, p)`, {
    partitionColumns: ['p'],
  })
  const note = `it's "odd" \0 ✓`
  const before = await store.commit(directory, {
    base: null,
    operation: 'WRITE',
    add: files.map((file) => ({ ...file, tags: { note } })),
    schema,
    partitionColumns: ['p'],
    configuration: { 'a.b': '1', 'A.B': '2' },
    transactions: { app: 7 },
  })
  await checkpoint()

  const map = 'MAP(VARCHAR, VARCHAR)'
  expect(
    await raw(
      0,
      `SELECT DISTINCT typeof(add.partitionValues), typeof(add.tags), typeof(metaData.configuration), typeof(metaData.format.options) FROM $file`,
    ),
  ).toEqual([[map, map, map, map]])
  expect(
    await raw(
      0,
      `SELECT add.partitionValues['p'], add.tags['note'] FROM $file WHERE add IS NOT NULL ORDER BY 1`,
    ),
  ).toEqual([
    ['a/b', note],
    [null, note],
  ])
  expect(
    await raw(
      0,
      'SELECT count(*), count(protocol), count(metaData), count(txn), count(add), count(remove) FROM $file',
    ),
  ).toEqual([[5n, 1n, 1n, 1n, 2n, 0n]])
  expect(JSON.parse(readFileSync(inLog('_last_checkpoint'), 'utf8'))).toMatchObject({ version: 0, size: 5 })

  rmSync(commitFile(0))
  const after = (await reopen().latest(directory))!
  expect(after.metadata).toEqual(before.metadata)
  expect(after.files).toEqual(before.files.map((file) => ({ ...file, dataChange: false })))
  expect([...after.transactions]).toEqual([['app', 7]])
  expect(await read(after, {}, 'FROM scan ORDER BY n')).toEqual([
    [1, 'a/b'],
    [2, null],
  ])
})

test('removes pass from checkpoint to checkpoint until they expire or their file returns', async () => {
  const { append, commitRaw, checkpoint, raw, commitFile } = await checkpointed()
  const [file] = (await append('SELECT 1 AS n')).files
  const remove = (path: string, days: number) => ({
    remove: { path, deletionTimestamp: Date.now() - days * DAY },
  })
  await commitRaw(1, remove('old', 8), remove('recent', 6), remove(file!.path, 0))
  await checkpoint()
  await commitRaw(2, remove('new', 0), { add: file })
  for (const version of [0, 1]) rmSync(commitFile(version))
  await checkpoint()
  const removed = (version: number) =>
    raw(version, 'SELECT remove.path FROM $file WHERE remove IS NOT NULL ORDER BY 1')
  expect(await removed(1)).toEqual([['recent'], [file!.path]])
  expect(await removed(2)).toEqual([['new'], ['recent']])
})

test('a table opens from its last checkpoint and takes commits without a listing of the log', async () => {
  const { append, checkpoint, reopen, directory } = await checkpointed()
  await append('SELECT 1 AS n')
  await checkpoint()
  const list = vi.spyOn(DeltaLog.prototype, 'list')
  await append('SELECT 2 AS n')
  const store = reopen()
  const snapshot = (await store.latest(directory))!
  expect([snapshot.version, (await store.changes(snapshot, 0))!.added.length]).toEqual([1, 1])
  expect(list).not.toHaveBeenCalled()
  list.mockRestore()
})

test.each([
  ['_last_checkpoint', '{"version":9'],
  ['_last_checkpoint', ''],
  [checkpointName(1), 'PAR1'],
])('a damaged %s costs neither a read nor the next checkpoint', async (name, content) => {
  const { append, checkpoint, reopen, directory, inLog, raw } = await checkpointed()
  const { files } = await append('SELECT 1 AS n')
  await append('SELECT 2 AS n', { remove: files })
  await checkpoint()
  writeFileSync(inLog(name), content)
  await append('SELECT 3 AS n')
  expect((await reopen().latest(directory))!.files).toHaveLength(2)
  await checkpoint()
  expect(await raw(2, 'SELECT count(add), count(remove) FROM $file')).toEqual([[2n, 1n]])
})

test.each([
  [29, {}, [0, 1, 2, 3, 4, 5], [1, 4, 5]],
  [31, {}, [2, 3, 4, 5], [1, 2, 4, 5]],
  [31, { 'delta.logRetentionDuration': 'interval 5 weeks' }, [0, 1, 2, 3, 4, 5], [1, 4, 5]],
])(
  'commits of %i days ago under %j leave the commits %j',
  async (days, configuration, commits, checkpoints) => {
    const { append, checkpoint, reopen, directory, commitFile, versionsOf } = await checkpointed()
    const then = new Date(Date.now() - days * DAY)
    for (let version = 0; version <= 5; version++) {
      await append(`SELECT ${version} AS n`, { configuration })
      if (version <= 2) utimesSync(commitFile(version), then, then)
      if (version > 0) await checkpoint()
    }
    expect(versionsOf('.json')).toEqual(commits)
    expect(versionsOf('.parquet')).toEqual(checkpoints)
    for (const version of commits)
      expect((await reopen().at(directory, version)).files).toHaveLength(version + 1)
  },
)

test("a checkpoint removes Hadoop's checksum of the hint that it replaces", async () => {
  const { append, checkpoint, inLog } = await checkpointed()
  await append('SELECT 1 AS n')
  writeFileSync(inLog('._last_checkpoint.crc'), 'of an earlier hint')
  await checkpoint()
  expect(readdirSync(inLog()).filter((name) => name.endsWith('.crc'))).toEqual([])
})

test('files are skipped by stats_parsed, where a checkpoint has no other statistics', async () => {
  const { append, checkpoint, inLog, database, directory, reopen } = await checkpointed()
  for (const n of [1, 2]) await append(`SELECT ${n}::BIGINT AS n, TIMESTAMP '2024-01-0${n} 10:00:00.5' AS t`)
  await checkpoint()
  const file = literal(inLog(checkpointName(1)))
  const bounds = { n: 'BIGINT', t: 'TIMESTAMPTZ' }
  const shape = JSON.stringify({ numRecords: 'BIGINT', minValues: bounds, maxValues: bounds })
  await database.withConnection({}, async (connection) => {
    await connection.run(`
      CREATE TEMP TABLE actions AS SELECT * REPLACE (CASE WHEN add IS NOT NULL THEN
        {path: add.path, size: add.size, stats_parsed: from_json(add.stats, ${literal(shape)})} END AS add)
      FROM ${file};
      COPY actions TO ${file} (FORMAT parquet)`)
    const snapshot = (await reopen().latest(directory))!
    const day = Date.UTC(2024, 0, 2)
    for (const options of [
      { where: { column: 'n', operator: '>', value: '1', isText: false } },
      { time: { column: 't', ranges: [{ from: day, to: day + DAY }], nulls: false } },
    ] as const) {
      const scan = await scanSql(connection, snapshot, options)
      expect(snapshot.files.map(({ path }) => scan.includes(path))).toEqual([false, true])
    }
  })
})
