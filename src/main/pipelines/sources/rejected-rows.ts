import { randomUUID } from 'node:crypto'
import { mkdir, realpath } from 'node:fs/promises'
import path from 'node:path'
import { flushFile, flushFolder } from '../../delta/write/flush'
import type { Snapshot } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { fileLiteral, listLiteral, targetLiteral } from '../../duckdb/quote'
import { resolveInside } from '../../system/paths'
import { segmentsOf, total } from './ledger'

/** Delta readers and their vacuum leave alone a folder whose name begins with an underscore. */
export const REJECTS_FOLDER = '_tarn'
export const REJECTS_FILE = /^rejected-[\da-f-]{36}\.parquet$/

export function rejectedRowCount(snapshot: Snapshot): number {
  return total(snapshot.files.flatMap(segmentsOf), 'rejected')
}

/** A SELECT of `file`, `line`, `text` and `reason` for the rejected rows of the files as now loaded. */
export async function rejectedRowsSql(snapshot: Snapshot): Promise<string> {
  const holders = new Map<string, string[]>()
  for (const { rejects = [], path: file } of snapshot.files.flatMap(segmentsOf)) {
    for (const name of rejects) if (!holders.get(name)?.push(file)) holders.set(name, [file])
  }
  const directory = await realpath(snapshot.directory)
  const selects = [`SELECT '' AS file, 0::BIGINT AS line, '' AS text, '' AS reason WHERE false`]
  for (const [name, files] of holders) {
    const holder = await resolveInside(directory, REJECTS_FOLDER, name)
    selects.push(`
      SELECT file, line, text, reason FROM read_parquet(${fileLiteral(holder)}, hive_partitioning = false)
      WHERE list_contains(${listLiteral(files)}, file)`)
  }
  return `SELECT * FROM (${selects.join(' UNION ALL ')}) ORDER BY file, line, text`
}

/** The absolute path for a new file of rejected rows. */
export async function newRejectsFile(directory: string): Promise<string> {
  await mkdir(directory, { recursive: true })
  const file = await resolveInside(
    await realpath(directory),
    REJECTS_FOLDER,
    `rejected-${randomUUID()}.parquet`,
  )
  await mkdir(path.dirname(file), { recursive: true })
  return file
}

/** Returns once the rows are on disk, as a commit is about to name them. */
export async function writeRejectedRows(connection: Connection, select: string, file: string): Promise<void> {
  await connection.run(`COPY (${select}) TO ${targetLiteral(file)} (FORMAT parquet)`)
  await flushFile(file)
  await flushFolder(path.dirname(file))
}
