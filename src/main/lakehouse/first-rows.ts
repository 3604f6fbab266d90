import { randomUUID } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { typedCopyOfHead } from '../ingest'
import type { Lakehouse } from './lakehouse'

/** Keeps the first rows of a large table of text files as a query's result, and gives its id. Null where none are needed. */
export async function keepFirstRows(
  { catalog, database, results }: Lakehouse,
  name: string,
  signal: AbortSignal,
): Promise<string | null> {
  const file = await catalog.firstUnreadFile(name)
  // Reading the whole table meets the same fault, and reports it.
  const copy = file && (await typedCopyOfHead(database, file).catch(() => null))
  if (!copy) return null
  const id = randomUUID()
  const select = `SELECT * EXCLUDE (_source_path) FROM (${copy.sql})`
  try {
    await database.withConnection({ signal }, (connection) => results.keep(id, connection, select))
    return id
  } finally {
    await Promise.all(copy.files.map((scratch) => rm(scratch, { force: true })))
  }
}
