import type { Connection } from './connection'
import { literal } from './quote'
import type { SyntaxNode } from './syntax-tree'

// DuckDB writes the parts of its syntax tree as SQL again.

export function selectNode(items: readonly object[], from: object): SyntaxNode {
  return {
    type: 'SELECT_NODE',
    select_list: items,
    from_table: from as SyntaxNode,
    aggregate_handling: 'STANDARD_HANDLING',
    cte_map: { map: [] },
  }
}

export function queryNodeSql(connection: Connection, node: SyntaxNode): Promise<string> {
  const json = JSON.stringify({ error: false, statements: [{ node }] }, writable)
  return connection.value<string>(`SELECT json_deserialize_sql(${literal(json)})`)
}

/** Without its alias, and without brackets around it. */
export async function expressionSql(connection: Connection, expression: object): Promise<string> {
  const select = await queryNodeSql(connection, selectNode([{ ...expression, alias: '' }], { type: 'EMPTY' }))
  return select.replace(/^SELECT /, '')
}

/** Whether parsing the tree's JSON may have rounded a number, which would then be written as another. */
export function hasRoundedNumber(tree: unknown): boolean {
  if (typeof tree === 'number') return !Number.isSafeInteger(tree)
  if (typeof tree !== 'object' || tree === null) return false
  return Object.entries(tree).some(([key, part]) => hasRoundedNumber(writable(key, part)))
}

/** A double becomes a cast of its text: DuckDB would write 0.1e0 as the decimal 0.1, and refuses 1e3 as JSON's 1000. */
function writable(key: string, part: unknown): unknown {
  if (key === 'query_location') return undefined
  const { class: kind, value, alias } = (part ?? {}) as SyntaxNode
  if (kind !== 'CONSTANT' || !value || value.is_null || (value.type as SyntaxNode).id !== 'DOUBLE')
    return part
  const text = { type: { id: 'VARCHAR' }, is_null: false, value: JSON.stringify(value.value) }
  const child = { class: 'CONSTANT', type: 'VALUE_CONSTANT', value: text }
  return { class: 'CAST', type: 'OPERATOR_CAST', child, cast_type: { id: 'DOUBLE' }, alias }
}
