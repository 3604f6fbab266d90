import type { Database } from '../../duckdb/database'
import type { RelationReader } from '../relation'

export const neverAborted = new AbortController().signal

/** Reads the rows of a SELECT as a dataset. */
export function readerOf(database: Database, sql: string): RelationReader {
  return (signal, work) =>
    database.withConnection({ signal }, async (connection) =>
      work(connection, {
        sql,
        columns: await connection.columns(sql),
        key: sql,
        rowCount: null,
        snapshot: null,
      }),
    )
}
