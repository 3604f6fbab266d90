import type { Column } from '@shared/columns'
import { identifier } from '../duckdb/quote'

/** SQL for a column's exact value as text. Null stays null. */
export function cellText({ name, kind }: Column): string {
  const value = identifier(name)
  if (kind === 'nested') return `CAST(to_json(${value}) AS VARCHAR)`
  if (kind === 'binary') return `('0x' || hex(${value}))`
  return `CAST(${value} AS VARCHAR)`
}
