// The one place where names and values become SQL.

import { identifier } from '@shared/sql-identifier'
import { isTooLong, longPaths, nativePath } from '../system/long-paths'

export { identifier }

export type SqlValue = string | number | bigint | boolean | null

export function identifiers(names: readonly string[]): string {
  return names.map(identifier).join(', ')
}

export function literal(value: SqlValue): string {
  if (value === null) return 'NULL'
  if (typeof value === 'string') return textLiteral(value)
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE'
  if (typeof value === 'number' && !Number.isFinite(value)) return `CAST('${value}' AS DOUBLE)`
  // Without brackets, a negative number after a minus sign would begin a comment.
  return value < 0 ? `(${value})` : String(value)
}

export function listLiteral(values: readonly SqlValue[]): string {
  return `[${values.map(literal).join(', ')}]`
}

/** A path for `read_parquet` and its kin, which would take `*`, `?` and `[` in it as a pattern. */
export function fileLiteral(file: string): string {
  return literal(filePattern(file))
}

/** A path for `COPY … TO`. `added` is the most that DuckDB will put after it, if it is a folder's. */
export function targetLiteral(file: string, added = 0): string {
  return literal(nativePath(file, added))
}

/** Matches that file alone. The mark of a long path has a `?` too, which must stay as it is. */
export function filePattern(file: string): string {
  return isTooLong(file) ? longPaths.mark(escapePattern(file)) : escapePattern(file)
}

export function escapePattern(file: string): string {
  return file.replace(/[*?[]/g, '[$&]')
}

export function fileListLiteral(files: readonly string[]): string {
  return `[${files.map(fileLiteral).join(', ')}]`
}

function textLiteral(text: string): string {
  // DuckDB's parser takes a NUL as the end of the statement.
  const parts = text.split('\0').map((part) => `'${part.replaceAll("'", "''")}'`)
  return parts.length === 1 ? parts.join('') : `(${parts.join(' || chr(0) || ')})`
}
