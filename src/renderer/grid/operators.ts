import type { ColumnKind } from '@shared/columns'
import type { Operator } from '@shared/contract/grid'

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
