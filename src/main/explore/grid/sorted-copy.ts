import { rm } from 'node:fs/promises'
import type { Database } from '../../duckdb/database'

interface SortedCopy {
  key: string
  file: string
  written: Promise<void>
  writing: AbortController
}

const copies = new WeakMap<Database, SortedCopy>()

/**
 * The scratch file that holds the view named by `key`, written on first use. Only the latest view is kept.
 * Writing outlives the request that began it, because scrolling on cancels that request.
 */
export async function sortedCopy(
  database: Database,
  key: string,
  write: (file: string, signal: AbortSignal) => Promise<void>,
): Promise<string> {
  let copy = copies.get(database)
  if (copy?.key !== key) {
    if (copy) void discard(copy)
    const file = database.scratchFile('.parquet')
    const writing = new AbortController()
    copy = { key, file, writing, written: write(file, writing.signal) }
    copies.set(database, copy)
  }
  try {
    await copy.written
    return copy.file
  } catch (error) {
    if (copies.get(database) === copy) copies.delete(database)
    await discard(copy)
    throw error
  }
}

/** A file that cannot be removed now goes with the scratch folder. */
async function discard({ file, written, writing }: SortedCopy): Promise<void> {
  writing.abort()
  await Promise.allSettled([written])
  await Promise.allSettled([rm(file, { force: true })])
}
