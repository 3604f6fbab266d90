import { literal } from './quote'

/** SQL for `values[index]`, counted from 0. The list travels as JSON, which DuckDB binds far sooner. */
export function lookUp(values: readonly (string | number)[], index: string): string {
  const [first = null] = values
  if (values.every((value) => value === first)) return literal(first)
  const type = typeof first === 'number' ? 'BIGINT' : 'VARCHAR'
  return `(${literal(JSON.stringify(values))}::JSON::${type}[])[${index} + 1]`
}
