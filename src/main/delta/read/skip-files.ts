import type { Connection } from '../../duckdb/connection'
import { listLiteral } from '../../duckdb/quote'
import type { RowCondition } from '../../duckdb/row-condition'
import { physicalName } from '../column-mapping'
import { partitionValue } from '../partition-value'
import { sqlType } from '../schema'
import { fileStats } from '../stats'
import type { DataFile, Field, Snapshot } from '../types'
import { isWrittenByTarn } from '../write/write'

/** What the log says of one column in one file. Null where it does not say, or cannot be trusted. */
interface Bounds {
  low: string | null
  high: string | null
  hasNulls: boolean
  hasValues: boolean
}

/** A double holds so many digits exactly, and some writers pass decimals through one. */
const EXACT_DIGITS = 15

/**
 * The files that may hold a row that meets the condition. DuckDB compares the bounds, so that a constant is
 * converted just as it is for the rows.
 */
export async function filesMatching(
  connection: Connection,
  snapshot: Snapshot,
  condition: RowCondition,
  files: readonly DataFile[],
): Promise<readonly DataFile[]> {
  const inputs = new Map<Field, string>()

  function mayHold(part: RowCondition): string {
    if ('all' in part) {
      const tests = part.all.map(mayHold).filter((test) => test !== 'TRUE')
      return tests.length > 0 ? `(${tests.join(' AND ')})` : 'TRUE'
    }
    if ('any' in part) {
      const tests = part.any.map(mayHold)
      return tests.includes('TRUE') ? 'TRUE' : `(${tests.join(' OR ')})`
    }
    const { fields } = snapshot.schema
    // DuckDB folds the case of ASCII letters alone.
    const fold = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())
    const index = fields.findIndex(({ name }) => fold(name) === fold(part.column))
    const field = fields[index]
    if (typeof field?.type !== 'string' || field.type === 'binary') return 'TRUE'
    if ('value' in part && field.type === 'string' && !part.isText) return 'TRUE'
    if (!inputs.has(field)) inputs.set(field, boundsSql(snapshot, field, files, index))
    if ('isNull' in part) return `${part.isNull ? 'nulls' : 'values'}${index}`
    const { operator, value } = part
    const tests = [
      ...(operator.startsWith('>') ? [] : [`low${index} ${operator === '=' ? '<=' : operator} ${value}`]),
      ...(operator.startsWith('<') ? [] : [`high${index} ${operator === '=' ? '>=' : operator} ${value}`]),
    ]
    return `(values${index} AND (${tests.join(' AND ')}) IS NOT FALSE)`
  }

  const test = mayHold(condition)
  if (test === 'TRUE' || files.length === 0) return files
  const kept = await connection
    .tuples<[boolean]>(`SELECT ${test} FROM (SELECT ${[...inputs.values()].join(', ')})`)
    // A constant that does not suit its column fails the query too, which can say where it stands.
    .catch(() => null)
  return files.filter((_, index) => kept?.[index]?.[0] ?? true)
}

/** The columns `low`, `high`, `nulls` and `values`, each with the suffix, and a row for each file. */
function boundsSql(snapshot: Snapshot, field: Field, files: readonly DataFile[], suffix: number): string {
  const isPartition = snapshot.partitionColumns.includes(field.name)
  const bounds = files.map((file) => (isPartition ? partitionBounds : statedBounds)(snapshot, field, file))
  const column = (key: keyof Bounds): string => `unnest(${listLiteral(bounds.map((one) => one[key]))})`
  const typed = (key: 'low' | 'high'): string =>
    field.type === 'timestamp'
      ? `CAST(TRY_CAST(${column(key)} AS TIMESTAMPTZ) AS TIMESTAMP)`
      : `TRY_CAST(${column(key)} AS ${sqlType(field.type)})`
  // The protocol lets a writer cut a maximum: a time to milliseconds, and text to a prefix.
  const isTime = field.type === 'timestamp' || field.type === 'timestamp_ntz'
  const allowance = isTime ? ' + INTERVAL 999 MICROSECOND' : field.type === 'string' ? ' || chr(1114111)' : ''
  return `${typed('low')} AS low${suffix}, ${typed('high')}${isPartition ? '' : allowance} AS high${suffix},
    ${column('hasNulls')} AS nulls${suffix}, ${column('hasValues')} AS values${suffix}`
}

function partitionBounds(snapshot: Snapshot, field: Field, file: DataFile): Bounds {
  const value = partitionValue(snapshot, field, file)
  return { low: value, high: value, hasNulls: value === null, hasValues: value !== null }
}

function statedBounds(snapshot: Snapshot, field: Field, file: DataFile): Bounds {
  const key = physicalName(snapshot, field)
  const { numRecords, nullCount, minValues, maxValues } = fileStats(file)
  const nulls = nullCount?.[key]
  // Beside a deletion vector, the two counts may be of different rows.
  const isAllNull = typeof nulls === 'number' && nulls === numRecords && !file.deletionVector
  const text = (bound: unknown): string | null =>
    !field.metadata['delta.typeChanges'] && isExact(bound, field, file) ? String(bound) : null
  return {
    low: text(minValues?.[key]),
    high: text(maxValues?.[key]),
    hasNulls: nulls !== 0,
    hasValues: !isAllNull,
  }
}

function isExact(bound: unknown, { type }: Field, file: DataFile): boolean {
  if (typeof type !== 'string') return false
  // Writers differ in how they order and cut other text.
  if (type === 'string') return typeof bound === 'string' && /^[ -~]*$/.test(bound)
  // Other writers may leave NaN out of the bounds, while SQL puts it above every number.
  if (type === 'double' || type === 'float') return typeof bound === 'number' && isWrittenByTarn(file.path)
  if (type.startsWith('decimal')) return typeof bound === 'number' && Number(/\d+/.exec(type)) <= EXACT_DIGITS
  if (type === 'boolean') return typeof bound === 'boolean'
  return /^(date|timestamp)/.test(type) ? typeof bound === 'string' : Number.isSafeInteger(bound)
}
