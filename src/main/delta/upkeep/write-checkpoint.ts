import { randomUUID } from 'node:crypto'
import { stat } from 'node:fs/promises'
import path from 'node:path'
import type { Connection } from '../../duckdb/connection'
import { literal, targetLiteral } from '../../duckdb/quote'
import { move, remove, replaceFile } from '../../system/files'
import { cleanLog } from './clean-log'
import { checkpointName, checksumName, DeltaLog, LAST_CHECKPOINT } from '../log/delta-log'
import { assertWritable } from '../log/features'
import { flushFile, flushFolder } from '../write/flush'
import { tombstoneCutoff } from './retention'
import { tombstonesSql } from './tombstones'
import type { Snapshot } from '../types'

const STRINGS = 'MAP(VARCHAR, VARCHAR)'

/** The protocol's "Checkpoint Schema", for the tables that Tarn can write. */
const STATE_COLUMNS = {
  protocol: {
    minReaderVersion: 'INTEGER',
    minWriterVersion: 'INTEGER',
    readerFeatures: ['VARCHAR'],
    writerFeatures: ['VARCHAR'],
  },
  metaData: {
    id: 'VARCHAR',
    name: 'VARCHAR',
    description: 'VARCHAR',
    format: { provider: 'VARCHAR', options: STRINGS },
    schemaString: 'VARCHAR',
    partitionColumns: ['VARCHAR'],
    configuration: STRINGS,
    createdTime: 'BIGINT',
  },
  txn: { appId: 'VARCHAR', version: 'BIGINT' },
  add: {
    path: 'VARCHAR',
    partitionValues: STRINGS,
    size: 'BIGINT',
    modificationTime: 'BIGINT',
    dataChange: 'BOOLEAN',
    stats: 'VARCHAR',
    tags: STRINGS,
  },
}

export async function commitsSinceCheckpoint({ root, directory, version }: Snapshot): Promise<number> {
  const last = (await new DeltaLog(root, directory).lastCheckpoint()) ?? 0
  return version - (last > version ? 0 : last)
}

/** Writes a classic checkpoint of the latest version, then clears from the log what is past its retention. */
export async function writeCheckpoint(
  connection: Connection,
  snapshot: Snapshot,
  retainMs?: number,
): Promise<void> {
  assertWritable(snapshot)
  const { root, directory, version } = snapshot
  const log = new DeltaLog(root, directory)
  const listing = await log.list()
  const removes = `
    SELECT {path: path, deletionTimestamp: deletionTimestamp, dataChange: false} AS remove
    FROM (${await tombstonesSql(connection, log, listing, snapshot, tombstoneCutoff(snapshot, retainMs))})`
  const temporary = await log.resolve(`.${randomUUID()}.tmp`)
  try {
    const size = await connection.value<bigint>(`
      COPY ((${stateSql(snapshot)}) UNION ALL BY NAME (${removes})) TO ${targetLiteral(temporary)}
      (FORMAT parquet, PARQUET_VERSION v1, COMPRESSION snappy, USE_TMP_FILE false)`)
    await flushFile(temporary)
    const { size: sizeInBytes } = await stat(temporary)
    for (const name of [checkpointName(version), LAST_CHECKPOINT])
      await remove(path.join(log.folder, checksumName(name)))
    // Two checkpoints of one version say the same, so replacing one does no harm.
    await move(temporary, await log.resolve(checkpointName(version)))
    await flushFolder(log.folder)
    const hint = { version, size: Number(size), sizeInBytes, numOfAddFiles: snapshot.files.length }
    await replaceFile(await log.resolve(LAST_CHECKPOINT), JSON.stringify(hint))
  } finally {
    await remove(temporary)
  }
  await cleanLog(connection, log, listing, snapshot, retainMs)
}

/** One row for each action. The files keep their order, which is that of the table's rows. */
function stateSql({ protocol, metadata, transactions, files }: Snapshot): string {
  const actions = [
    { protocol },
    { metaData: { ...metadata, format: { options: {}, ...metadata.format } } },
    ...[...transactions].map(([appId, version]) => ({ txn: { appId, version } })),
    ...files.map((file) => ({ add: { ...file, dataChange: false } })),
  ]
  const rows = `from_json(${literal(JSON.stringify(actions))}, ${literal(JSON.stringify([STATE_COLUMNS]))})`
  return `SELECT unnest(action) FROM (SELECT unnest(${rows}) AS action)`
}
