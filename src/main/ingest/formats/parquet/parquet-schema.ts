import type { Connection } from '../../../duckdb/connection'
import { fileListLiteral } from '../../../duckdb/quote'
import { unmarked } from '../../../system/long-paths'

/** DuckDB's widest decimal. It reads a wider one as a double, and gets that wrong: 3.25 comes out as 2.3e17. */
const DECIMAL_DIGITS = 38

/** A top-level column of which DuckDB cannot give every value as it is stored. */
export interface InexactColumn {
  /** As it was asked for. */
  file: string
  name: string
  /** With `nanoseconds`, times that have a zone are cut to microseconds. */
  fault: 'wide-decimal' | 'nanoseconds'
}

type Element = [file: string, name: string, children: number, fault: InexactColumn['fault'] | null]

/** Reads only the files' footers. */
export async function inexactColumns(
  connection: Connection,
  files: readonly string[],
): Promise<InexactColumn[]> {
  const elements = await connection.tuples<Element>(`
    FROM (
      SELECT file_name, name, coalesce(num_children, 0)::INTEGER, CASE
          WHEN "precision" > ${DECIMAL_DIGITS} AND duckdb_type = 'DOUBLE' AND type <> 'DOUBLE' THEN 'wide-decimal'
          WHEN duckdb_type = 'TIMESTAMP WITH TIME ZONE' AND contains(logical_type, 'NanoSeconds') THEN 'nanoseconds'
        END AS fault, column_id
      FROM parquet_schema(${fileListLiteral(files)}) WHERE column_id > 0)
    QUALIFY count(fault) OVER (PARTITION BY file_name) > 0 ORDER BY file_name, column_id`)
  // A footer lists its schema depth first, each element with the number of its children.
  const found = new Map<string, InexactColumn>()
  let [top, nested] = ['', 0]
  for (const [file, name, children, fault] of elements) {
    if (nested === 0) top = name
    else nested--
    nested += children
    if (fault) found.set(JSON.stringify([file, top, fault]), { file: unmarked(file), name: top, fault })
  }
  return [...found.values()]
}

export function wideDecimalMessage(column: string): string {
  return `The column ${column} is a decimal of more than ${DECIMAL_DIGITS} digits, which Tarn cannot read.`
}

export const WIDE_DECIMAL_HINT = `Write it as text, or as a decimal of at most ${DECIMAL_DIGITS} digits.`

export function nanosecondsMessage(column: string): string {
  return `The column ${column} is stored in nanoseconds, and is cut to microseconds.`
}
