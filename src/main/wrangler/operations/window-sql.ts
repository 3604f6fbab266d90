import { identifier, identifiers } from '../../duckdb/quote'

/** A table's alias stands for its whole row. Ordering by it last settles ties the same way in every run. */
const WHOLE_ROW = 'whole_row'

export function withWholeRow(from: string): string {
  return `${from} AS ${WHOLE_ROW}`
}

/** Needs `withWholeRow`. A missing value comes after all others. */
export function totalOrder(columns: readonly string[] = [], reversed = false): string {
  const keys = [...columns.map(identifier), WHOLE_ROW]
  return `ORDER BY ${keys.map((key) => (reversed ? `${key} DESC NULLS FIRST` : key)).join(', ')}`
}

export function over(partition: readonly string[] = [], ...clauses: string[]): string {
  const parts = partition.length > 0 ? [`PARTITION BY ${identifiers(partition)}`, ...clauses] : clauses
  return `OVER (${parts.join(' ')})`
}
