import { plural } from '../plural'
import type { Expectation } from './table-schema'

/** What an expectation asks for: its SQL, or a few words for one on the whole table. */
export function describeExpectation({
  check = '',
  unique,
  references,
  min_rows: rows,
}: Pick<Expectation, 'check' | 'unique' | 'references' | 'min_rows'>): string {
  if (unique) return `unique ${unique.join(', ')}`
  if (rows !== undefined) return `at least ${plural(rows, 'row')}`
  if (!references) return check
  const { table, columns, to = columns } = references
  return `${columns.join(', ')} in ${to.map((column) => `${table}.${column}`).join(', ')}`
}
