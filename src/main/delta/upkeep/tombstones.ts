import { TarnError } from '@shared/errors'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../../duckdb/connection'
import { listLiteral, literal } from '../../duckdb/quote'
import { commitName, type DeltaLog, type LogListing } from '../log/delta-log'
import { readParquetSql } from '../read/read-parquet'
import type { Snapshot } from '../types'

const TABLE = internalName('tombstones')

/**
 * A SELECT of `path` and `deletionTimestamp` for the files that left the table `since` then. A stream
 * leaves very many, so no snapshot holds them: they pass from one checkpoint to the next inside DuckDB.
 */
export async function tombstonesSql(
  connection: Connection,
  log: DeltaLog,
  listing: LogListing,
  snapshot: Snapshot,
  since: number,
): Promise<string> {
  await connection.run(`CREATE OR REPLACE TEMP TABLE ${TABLE} (path VARCHAR, deletionTimestamp BIGINT)`)
  const start = await insertCheckpointed(connection, log, listing, snapshot.version)
  const removed = new Map<string, number>()
  for (let version = start + 1; version <= snapshot.version; version++) {
    for (const { remove } of await log.read(commitName(version))) {
      if (remove) removed.set(remove.path, remove.deletionTimestamp ?? Date.now())
    }
  }
  const paths = (values: string[]): string => `unnest(CAST(${listLiteral(values)} AS VARCHAR[]))`
  return `
    SELECT * FROM (
      SELECT * FROM ${TABLE} WHERE path NOT IN (SELECT ${paths([...removed.keys()])})
      UNION ALL
      SELECT ${paths([...removed.keys()])}, unnest(CAST(${listLiteral([...removed.values()])} AS BIGINT[]))
    )
    WHERE deletionTimestamp >= ${literal(since)}
      AND path NOT IN (SELECT ${paths(snapshot.files.map(({ path }) => path))})`
}

/** Gives the version of the checkpoint that it read, or -1 where the commits must tell all. */
async function insertCheckpointed(
  connection: Connection,
  log: DeltaLog,
  { commits, checkpoints }: LogListing,
  version: number,
): Promise<number> {
  let gap = version
  while (commits.has(gap)) gap--
  for (const checkpoint of checkpoints.filter((each) => each.version >= gap && each.version <= version)) {
    const parts = await Promise.all(checkpoint.names.map((name) => log.resolve(name)))
    try {
      await connection.run(`
        INSERT INTO ${TABLE} SELECT remove.path, remove.deletionTimestamp
        FROM ${readParquetSql(parts)} WHERE remove.path IS NOT NULL`)
      return checkpoint.version
    } catch (error) {
      // It may be damaged. An older one, or the commits, give the same files.
      if (error instanceof Error && error.name === 'AbortError') throw error
    }
  }
  if (gap < 0) return -1
  throw new TarnError('The Delta log no longer tells which files have left this table.', {
    file: log.label(),
  })
}
