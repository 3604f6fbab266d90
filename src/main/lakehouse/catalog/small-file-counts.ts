import pLimit from 'p-limit'
import { countRows, type RawFile } from '../../ingest'

/** Counts the rows of small CSV files without typing them. A count lasts until its file changes. */
export class SmallFileCounts {
  private readonly known = new Map<string, { stamp: string; rows: Promise<number | null> }>()
  /** Few at once, so that other requests are answered in between. */
  private readonly limit = pLimit(4)

  /** Null where one of the files must be read to tell. */
  async rowCount(files: readonly RawFile[]): Promise<number | null> {
    const counts = await Promise.all(files.map((file) => this.count(file)))
    return counts.length > 0 && counts.every((rows) => rows !== null)
      ? counts.reduce((sum, rows) => sum + rows, 0)
      : null
  }

  private count(file: RawFile): Promise<number | null> {
    const seen = this.known.get(file.path)
    if (seen?.stamp === file.stamp) return seen.rows
    const rows = this.limit(countRows, file).catch(() => null)
    this.known.set(file.path, { stamp: file.stamp, rows })
    return rows
  }
}
