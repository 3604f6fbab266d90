import { literal } from './quote'

/** SQL for `values[index]`, counted from 0. The list travels as JSON, which DuckDB binds far sooner. */
export function lookUp(values: readonly (string | number)[], index: string): string {
  const [first = null] = values
  if (values.every((value) => value === first)) return literal(first)
  const type = typeof first === 'number' ? 'BIGINT' : 'VARCHAR'
  return `(${literal(JSON.stringify(values))}::JSON::${type}[])[${index} + 1]`
}

/** A SELECT of these rows, whose columns have the given DuckDB types. */
export function jsonRowsSql<Name extends string>(
  types: Record<Name, string>,
  rows: readonly Record<Name, unknown>[],
): string {
  return `SELECT unnest(from_json(${literal(JSON.stringify(rows))}, ${literal(JSON.stringify([types]))}), recursive := true)`
}
