import type { Field } from '../model'

/** Parts that share a list of fields go on sharing it, so that it is matched to the columns only once. */
export function mapFields(parts: readonly Field[][], change: (field: Field) => Field): Field[][] {
  const changed = new Map([...new Set(parts)].map((fields) => [fields, fields.map(change)]))
  return parts.map((fields) => changed.get(fields) ?? fields)
}
