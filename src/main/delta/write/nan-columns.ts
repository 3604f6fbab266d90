import path from 'node:path'
import type { Connection } from '../../duckdb/connection'
import { fileListLiteral } from '../../duckdb/quote'
import type { Field } from '../types'

export type MayHoldNan = (file: string, column: string) => boolean

/**
 * The `has_nan` of `COPY … (RETURN_STATS)` speaks only for a file's last row group. The footer tells of all:
 * DuckDB gives a row group with a NaN no bounds there. The files must have distinct names.
 */
export async function findNanColumns(
  connection: Connection,
  files: readonly string[],
  fields: readonly Field[],
): Promise<MayHoldNan> {
  if (files.length === 0 || !fields.some(({ type }) => type === 'float' || type === 'double'))
    return () => false
  const unbounded = await connection.tuples<[string, string]>(`
    SELECT DISTINCT file_name, path_in_schema FROM parquet_metadata(${fileListLiteral(files)})
    WHERE type IN ('FLOAT', 'DOUBLE') AND stats_max_value IS NULL`)
  const key = (file: string, column: string): string => `${path.basename(file)}/${column}`
  const found = new Set(unbounded.map(([file, column]) => key(file, column)))
  return (file, column) => found.has(key(file, column))
}
