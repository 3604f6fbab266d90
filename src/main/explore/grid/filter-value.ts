import type { Column, ColumnKind } from '@shared/columns'
import { TarnError } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import { literal } from '../../duckdb/quote'

interface ValueReader {
  expected: string
  /** SQL that gives the value, or NULL. A plain cast would round 1.5 to 2, or drop a time or a zone. */
  sql: (text: string, type: string) => string | null
}

export const DATE_ONLY = /^\d{4}-\d\d?-\d\d?$/
export const WITH_ZONE = /:\d\d(\.\d+)?\s*[a-z+-]/i

const tryCast = (text: string, type: string): string => `TRY_CAST(${literal(text)} AS ${type})`

function exactNumber(text: string): string | null {
  const [, whole = '', fraction = ''] = /^[+-]?(\d*)(?:\.(\d*))?$/.exec(text) ?? []
  const digits = whole.length + fraction.length
  if (digits === 0) return null
  if (!text.includes('.')) return literal(BigInt(text))
  return digits > 38 ? null : tryCast(text, `DECIMAL(${digits}, ${fraction.length})`)
}

/** Null for the kinds that are compared by their text. */
const readers: Record<ColumnKind, ValueReader | null> = {
  integer: { expected: 'a number such as 1200', sql: exactNumber },
  decimal: { expected: 'a number such as 1200.50', sql: exactNumber },
  float: { expected: 'a number such as 1200.5', sql: tryCast },
  boolean: { expected: 'true or false', sql: tryCast },
  date: {
    expected: 'a date such as 2024-03-31',
    sql: (text) => (DATE_ONLY.test(text) ? tryCast(text, 'DATE') : null),
  },
  timestamp: {
    expected: 'a time such as 2024-03-31 14:30:00',
    sql(text, type) {
      if (!/^\d{4}-/.test(text)) return null
      if (WITH_ZONE.test(text)) return `CAST(${tryCast(text, 'TIMESTAMPTZ')} AS TIMESTAMP)`
      return tryCast(text, type === 'TIMESTAMP_NS' ? type : 'TIMESTAMP')
    },
  },
  text: null,
  binary: null,
  nested: null,
  other: null,
}

export function comparesAsText({ kind }: Column): boolean {
  return readers[kind] === null
}

/** SQL for a value that the user typed, to compare with the column. */
export async function filterValue(connection: Connection, column: Column, text: string): Promise<string> {
  const reader = readers[column.kind]
  if (!reader) return literal(text)
  const sql = reader.sql(text.trim(), column.type)
  if (sql && (await connection.value<boolean>(`SELECT ${sql} IS NOT NULL`))) return sql
  throw new TarnError(`"${text}" is not a value that ${column.name} can hold.`, {
    hint: `Enter ${reader.expected}.`,
  })
}
