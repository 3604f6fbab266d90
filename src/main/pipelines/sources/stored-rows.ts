import { internalName } from '@shared/internal-names'
import { listLiteral } from '../../duckdb/quote'
import type { LoadedFile } from './ledger'

/** The column that `rowsOfFilesSql` adds: the place of a row's file in the list. */
export const FILE_INDEX = internalName('file_index')

/** Those rows of `scan`, a SELECT of a bronze table, that came from these files. */
export function rowsOfFilesSql(
  scan: string,
  files: readonly Pick<LoadedFile, 'path' | 'rowOffset' | 'rows'>[],
): string {
  const numbers = (values: number[]): string => `unnest([${values.join(', ')}]::BIGINT[])`
  return `
    SELECT stored.*, files.place AS ${FILE_INDEX} FROM (${scan}) AS stored
    JOIN (
      SELECT unnest(${listLiteral(files.map(({ path }) => path))}::VARCHAR[]) AS path,
        ${numbers(files.map((_, index) => index))} AS place,
        ${numbers(files.map(({ rowOffset }) => rowOffset + 1))} AS first,
        ${numbers(files.map(({ rowOffset, rows }) => rowOffset + rows))} AS last
    ) AS files ON stored._source_path = files.path AND stored._row_number BETWEEN files.first AND files.last`
}
