import { DuckDBInstance, type JS } from '@duckdb/node-api'

/** Runs SQL on a DuckDB that shares no code or settings with Tarn's, and returns the last statement's rows. */
export async function query(sql: string): Promise<JS[][]> {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })
  const connection = await instance.connect()
  try {
    await connection.run("SET TimeZone = 'UTC'")
    return (await connection.runAndReadAll(sql)).getRowsJS()
  } finally {
    connection.closeSync()
    instance.closeSync()
  }
}
