import type { SourceColumn } from '@shared/pipeline/source-schema'
import type { Database } from '../../duckdb/database'
import { fileLiteral } from '../../duckdb/quote'
import { acceptedNames, detectLayout, isRequired, looseName, peekNames, type RawFile } from '../../ingest'
import type { SourceNode } from '../../pipelines/definition/pipeline'

/** A file's headers or keys, from its start alone, loosely spelled and sorted. None if it cannot be made out. */
export async function headersOf(database: Database, file: RawFile, source?: SourceNode): Promise<string[]> {
  async function read(): Promise<string[]> {
    const layout = await detectLayout(file, source)
    if (layout.format === 'csv') return layout.headers
    if (layout.format !== 'parquet') return peekNames(file)
    const described = await database.withConnection({}, (connection) =>
      connection.tuples<[string]>(
        `DESCRIBE FROM read_parquet(${fileLiteral(file.absolute)}, hive_partitioning = false)`,
      ),
    )
    return described.map(([name]) => name)
  }
  // The preview or the run says what is wrong with such a file.
  const names = await read().catch(() => [])
  return [...new Set(names.map(looseName))].sort()
}

/** Which of a source's columns these headers give, and which required ones they lack. */
export function fitOf(
  { spec }: SourceNode,
  headers: readonly string[],
): { found: string[]; missing: string[] } {
  // Of a JSON path, the start of a file shows only the keys.
  const spellings = (name: string): string[] => [name, name.replace(/^.*\./, ''), name.replace(/_\d+$/, '')]
  const isFound = (name: string, column: SourceColumn): boolean =>
    acceptedNames(name, column)
      .flatMap(spellings)
      .some((wanted) => headers.includes(looseName(wanted)))
  const columns = Object.entries(spec.columns)
  const found = columns.filter(([name, column]) => isFound(name, column)).map(([name]) => name)
  const needed = columns.filter(([, column]) => isRequired(column) && !column.from_name).map(([name]) => name)
  return { found, missing: needed.filter((name) => !found.includes(name)) }
}
