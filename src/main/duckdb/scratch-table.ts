import { randomUUID } from 'node:crypto'
import { rm, stat } from 'node:fs/promises'
import type { Column } from '@shared/columns'
import { internalName } from '@shared/internal-names'
import type { Connection } from './connection'
import type { Database } from './database'
import { identifier, literal } from './quote'

/**
 * Rows that outlast their job, and the instance of DuckDB too. They are in a DuckDB file in the scratch folder:
 * Parquet would change some types, and round HUGEINT.
 */
export interface ScratchTable {
  /** As SQL, for any connection that is not single-threaded. No other table ever has it. */
  name: string
  columns: Column[]
  rows: number
  bytes: number
  /** Never fails. What cannot be removed now goes with the scratch folder. */
  discard(): Promise<void>
}

/** Leaves nothing if it fails. */
export async function writeScratchTable(
  database: Database,
  connection: Connection,
  select: string,
): Promise<ScratchTable> {
  const catalog = identifier(internalName(`scratch_${randomUUID()}`))
  const name = `${catalog}.kept`
  const file = database.scratchFile('.duckdb')
  const attach = `ATTACH ${literal(file)} AS ${catalog}`
  const attachAgain = `${attach} (READ_ONLY)`

  async function discard(): Promise<void> {
    database.startStatements.delete(attachAgain)
    // On a connection of its own, as the writer's may have been cancelled.
    await database
      .withConnection({}, (other) => other.run(`DETACH DATABASE IF EXISTS ${catalog}`))
      .catch(() => null)
    await Promise.allSettled([file, `${file}.wal`].map((target) => rm(target, { force: true })))
  }

  try {
    // It stays attached for writing. DuckDB refuses to attach a file again while any other query is running.
    await connection.run(`${attach} (STORAGE_VERSION 'latest')`)
    const rows = Number(await connection.value<bigint>(`CREATE TABLE ${name} AS ${select}`))
    database.startStatements.add(attachAgain)
    const columns = await connection.columns(`FROM ${name}`)
    return { name, columns, rows, bytes: (await stat(file)).size, discard }
  } catch (error) {
    await discard()
    throw error
  }
}
