import { literal } from '../duckdb/quote'
import { widen } from './column-types'
import type { Field } from './reader'

/** A part, and the `json_structure` of some of its items and of their parent. */
type Shape = [part: number, item: string, parent: string | null]

/** How many items of an array a path can reach. */
const ARRAY_ITEMS = 10
const MAX_DEPTH = 8

const scalarTypes: Record<string, string | null> = {
  NULL: null,
  BOOLEAN: 'boolean',
  BIGINT: 'long',
  UBIGINT: 'long',
  DOUBLE: 'double',
}

export function pointerStep(key: string): string {
  return `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`
}

/** Every path that occurs in each part, named as aliases write it: `coord.lat`, `weather[0].main`. */
export function jsonFields(partCount: number, shapes: readonly Shape[]): Field[][] {
  const parts = Array.from({ length: partCount }, () => new Map<string, Field>())
  const described = new Map<string, Field[]>()
  for (const [part, item, parent] of shapes) {
    const key = `${item} ${parent}`
    const fields = described.get(key) ?? [...describe('item', item), ...describe('parent', parent ?? '{}')]
    described.set(key, fields)
    for (const field of fields) {
      const seen = parts[part]?.get(field.cell.sql)
      parts[part]?.set(field.cell.sql, seen ? merge(seen, field) : field)
    }
  }
  return parts.map((fields) => [...fields.values()])
}

function merge(a: Field, b: Field): Field {
  return {
    ...a,
    knownType: widen(a.knownType ?? null, b.knownType ?? null),
    container: a.container && b.container,
  }
}

function describe(column: string, structure: string): Field[] {
  const visit = (node: unknown, name: string, pointer: string, depth: number): Field[] => {
    const field: Field = {
      name,
      cell: {
        sql: `nullif(json_extract_string(${column}, ${literal(pointer)}), '')`,
        type: 'string',
        native: `json_type(${column}, ${literal(pointer)}) <> 'VARCHAR'`,
      },
      present: `json_exists(${column}, ${literal(pointer)})`,
      knownType: typeof node === 'string' && node in scalarTypes ? scalarTypes[node] : 'string',
      container: typeof node !== 'string',
      nested: depth > 1,
    }
    if (typeof node === 'string' || depth === MAX_DEPTH) return [field]
    const children = Array.isArray(node)
      ? Array.from({ length: name.includes('[') ? 1 : ARRAY_ITEMS }, (_, index) =>
          visit(node[0], `${name}[${index}]`, `${pointer}/${index}`, depth + 1),
        )
      : Object.entries(node as object).map(([key, child]) =>
          visit(child, depth === 0 ? key : `${name}.${key}`, pointer + pointerStep(key), depth + 1),
        )
    return [field, ...children.flat()]
  }
  return visit(JSON.parse(structure), '', '', 0).slice(1)
}
