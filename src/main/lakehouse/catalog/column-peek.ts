import pLimit from 'p-limit'
import { peekNames, statFiles } from '../../ingest'
import { formatOf } from './file-names'
import type { ParquetFooters } from './parquet-footers'

/** A file's column names, sorted. Null for one that is empty or cannot be read. */
export type ColumnPeek = (file: string) => Promise<string[] | null>

/** Looks at the start of a file, only to tell like files from unlike ones. Answers last until it changes. */
export function columnPeek(root: string, footers: ParquetFooters): ColumnPeek {
  const known = new Map<string, { stamp: string; columns: string[] | null }>()
  const limit = pLimit(16)
  return async (relative) => {
    const [file] = await limit(() => statFiles(root, [relative])).catch(() => [])
    if (!file) return null
    const seen = known.get(relative)
    if (seen?.stamp === file.stamp) return seen.columns
    const names =
      formatOf(file.path) === 'parquet'
        ? ((await footers.of(file))?.names ?? [])
        : await limit(peekNames, file).catch(() => [])
    const columns = names.length > 0 ? [...new Set(names.map((name) => name.toLowerCase()))].sort() : null
    known.set(relative, { stamp: file.stamp, columns })
    return columns
  }
}
