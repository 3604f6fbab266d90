import type { ColumnKind } from '@shared/columns'
import type { Filter, Operator } from '@shared/contract/grid'

export const operatorLabels: Record<Operator, string> = {
  '=': 'is',
  '!=': 'is not',
  '<': 'is less than',
  '<=': 'is at most',
  '>': 'is greater than',
  '>=': 'is at least',
  between: 'is between',
  contains: 'contains',
  'not-contains': 'does not contain',
  'starts-with': 'starts with',
  in: 'is one of',
  'not-in': 'is none of',
  null: 'is null',
  'not-null': 'is not null',
}

type Operators = readonly [Operator, ...Operator[]]

const ordered: Operators = ['=', '!=', '>', '>=', '<', '<=', 'between', 'null', 'not-null']
const textual: Operators = ['contains', 'not-contains', 'starts-with', '=', '!=', 'null', 'not-null']

/** What each kind of column offers, the usual choice first, and an example of a value. */
export const filterKinds: Record<ColumnKind, { operators: Operators; example?: string }> = {
  integer: { operators: ordered },
  decimal: { operators: ordered },
  float: { operators: ordered },
  date: { operators: ordered, example: 'YYYY-MM-DD' },
  timestamp: { operators: ordered, example: 'YYYY-MM-DD hh:mm:ss' },
  boolean: { operators: ['=', 'null', 'not-null'], example: 'true or false' },
  text: { operators: textual },
  binary: { operators: textual, example: '0x…' },
  nested: { operators: textual },
  other: { operators: textual },
}

export function describeFilter(filter: Filter): string {
  const words = [filter.column, operatorLabels[filter.operator]]
  if ('value' in filter) words.push(filter.value === '' ? '""' : filter.value)
  if ('to' in filter) words.push('and', filter.to)
  if ('values' in filter)
    words.push(filter.values.map((value) => (value === '' ? '""' : (value ?? 'null'))).join(', '))
  if ('time_zone' in filter && filter.time_zone) words.push(`(${filter.time_zone})`)
  return words.join(' ')
}
