/** How a column is aligned, filtered and charted. */
export type ColumnKind =
  'integer' | 'decimal' | 'float' | 'text' | 'boolean' | 'date' | 'timestamp' | 'binary' | 'nested' | 'other'

export interface Column {
  name: string
  /** DuckDB's name for the type, such as `DECIMAL(18,2)`. */
  type: string
  kind: ColumnKind
}

/** A value as exact text, because a JavaScript number would round 64-bit integers and decimals. */
export type Cell = string | null

/** The provenance that every bronze table has. */
export const METADATA_COLUMNS = ['_load_date', '_folder_name', '_file_name', '_source_path', '_row_number']

/** The lineage columns that the window leaves out until asked: all of them, unless there is nothing else to show. */
export function lineageAmong(columns: readonly { name: string }[]): string[] {
  const lineage = columns.map(({ name }) => name).filter((name) => METADATA_COLUMNS.includes(name))
  return lineage.length < columns.length ? lineage : []
}

export function isNumeric(kind: ColumnKind): boolean {
  return kind === 'integer' || kind === 'decimal' || kind === 'float'
}

export function isTemporal(kind: ColumnKind): boolean {
  return kind === 'date' || kind === 'timestamp'
}

export interface UnreadableColumn {
  name: string
  /** As the Delta log names it, such as `variant`. */
  type: string
}

export function unreadableColumnWarnings(table: string, columns: readonly UnreadableColumn[] = []): string[] {
  return columns.map(
    ({ name, type }) =>
      `${table}: the column ${name} is left out, because Tarn cannot read the type ${type}.`,
  )
}
