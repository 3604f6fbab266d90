import { TarnError } from '@shared/errors'
import type { Field, TableSchema } from '../types'

const NOT_FINITE = new Map([
  ['nan', 'NaN'],
  ['-nan', 'NaN'],
  ['inf', 'Infinity'],
  ['-inf', '-Infinity'],
])

export function partitionFields({ fields }: TableSchema, names: readonly string[]): Field[] {
  const found = names.map((name) => {
    const field = fields.find((field) => field.name === name)
    if (!field) {
      throw new TarnError(`The partition column ${name} is not among the table's columns.`, {
        hint: `They are: ${fields.map((field) => field.name).join(', ')}.`,
      })
    }
    if (typeof field.type !== 'string' || field.type === 'binary') {
      throw new TarnError(`A table cannot be partitioned by ${name}, which holds nested or binary values.`)
    }
    return field
  })
  if (new Set(found).size < found.length) throw new TarnError('A partition column is listed twice.')
  if (found.length === fields.length)
    throw new TarnError('A table cannot be partitioned by all of its columns.')
  return found
}

/**
 * Text as its folder is named. Windows drops a final dot from the names that DuckDB uses, but not from Node's, so
 * an underscore follows one. `partitionValue` takes it off again. DuckDB itself escapes spaces.
 */
export function folderTextSql(text: string): string {
  return `regexp_replace(nullif(${text}, ''), '(\\._*)$', '\\1_')`
}

/** DuckDB's text for a value, as the protocol's "Partition Value Serialization" has it. */
export function partitionValue({ name, type }: Field, text: string | null): string | null {
  if (text === null) return null
  if (type === 'string') return text.replace(/(\._*)_$/, '$1')
  if (type !== 'date' && type !== 'timestamp') return NOT_FINITE.get(text) ?? text
  const [, date, time, fraction = ''] = /^(\d{4}-\d\d-\d\d)(?: ([\d:]{8})(?:\.(\d+))?)?$/.exec(text) ?? []
  if (!date) throw new TarnError(`The partition column ${name} holds ${text}, outside the years 1 to 9999.`)
  // With its zone, so that Spark does not read it in the session's.
  return time ? `${date}T${time}.${fraction.padEnd(6, '0')}Z` : date
}
