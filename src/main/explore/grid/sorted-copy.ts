import { rm } from 'node:fs/promises'
import type { Database } from '../../duckdb/database'

interface SortedCopy {
  key: string
  file: string
  written: Promise<void>
  writing: AbortController
}

/** The one sorted view of a folder that is kept in a scratch file, so that its deep pages need no new sort. */
export class SortedCopies {
  private latest?: SortedCopy

  constructor(private readonly database: Database) {}

  /**
   * The file that holds the view named by `key`, written on first use.
   * Writing outlives the request that began it, because scrolling on cancels that request.
   */
  async file(key: string, write: (file: string, signal: AbortSignal) => Promise<void>): Promise<string> {
    let copy = this.latest
    if (copy?.key !== key) {
      if (copy) void discard(copy)
      const file = this.database.scratchFile('.parquet')
      const writing = new AbortController()
      this.latest = copy = { key, file, writing, written: write(file, writing.signal) }
    }
    try {
      await copy.written
      return copy.file
    } catch (error) {
      if (this.latest === copy) this.latest = undefined
      await discard(copy)
      throw error
    }
  }
}

/** A file that cannot be removed now goes with the scratch folder. */
async function discard({ file, written, writing }: SortedCopy): Promise<void> {
  writing.abort()
  await Promise.allSettled([written])
  await Promise.allSettled([rm(file, { force: true })])
}
