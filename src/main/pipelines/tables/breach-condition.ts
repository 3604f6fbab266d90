import type { RowCondition } from '../../duckdb/row-condition'
import type { SyntaxNode } from '../../duckdb/syntax-tree'
import { whereCondition } from '../../duckdb/where-conditions'

/** For each comparison, those of which one holds where it is false. */
const OPPOSITES: Record<string, string[] | undefined> = {
  COMPARE_EQUAL: ['COMPARE_LESSTHAN', 'COMPARE_GREATERTHAN'],
  COMPARE_NOTEQUAL: ['COMPARE_EQUAL'],
  COMPARE_DISTINCT_FROM: ['COMPARE_EQUAL'],
  COMPARE_LESSTHAN: ['COMPARE_GREATERTHANOREQUALTO'],
  COMPARE_LESSTHANOREQUALTO: ['COMPARE_GREATERTHAN'],
  COMPARE_GREATERTHAN: ['COMPARE_LESSTHANOREQUALTO'],
  COMPARE_GREATERTHANOREQUALTO: ['COMPARE_LESSTHAN'],
}

/** What holds for every row that breaks a check. `tree` is that of a SELECT of the check alone. */
export function breachCondition(tree: SyntaxNode): RowCondition {
  const [check = {}] = (tree.node?.select_list ?? []) as SyntaxNode[]
  const table = { type: 'BASE_TABLE', table_name: 'checked' }
  return whereCondition(
    { type: 'SELECT_NODE', from_table: table, where_clause: notTrue(check) },
    table.table_name,
  )
}

/** An empty node says nothing of the rows. */
function notTrue(node: SyntaxNode): SyntaxNode {
  const { type, children = [], left, right, input, lower, upper } = node
  if (type === 'CONJUNCTION_AND') return anyOf(children.map(notTrue))
  if (type === 'CONJUNCTION_OR') return { type: 'CONJUNCTION_AND', children: children.map(notTrue) }
  if (type === 'OPERATOR_IS_NOT_NULL') return { type: 'OPERATOR_IS_NULL', children }
  if (type === 'OPERATOR_IS_NULL') return { type: 'OPERATOR_IS_NOT_NULL', children }
  if (type === 'COMPARE_BETWEEN') {
    const bounds = [
      { type: 'COMPARE_GREATERTHANOREQUALTO', left: input, right: lower },
      { type: 'COMPARE_LESSTHANOREQUALTO', left: input, right: upper },
    ]
    return anyOf(bounds.map(notTrue))
  }
  const opposites = OPPOSITES[String(type)]
  if (!opposites) return {}
  const column = [left, right].find((side) => (side as SyntaxNode).class === 'COLUMN_REF') ?? {}
  const isNull = { type: 'OPERATOR_IS_NULL', children: [column as SyntaxNode] }
  return anyOf([isNull, ...opposites.map((opposite) => ({ type: opposite, left, right }))])
}

function anyOf(children: SyntaxNode[]): SyntaxNode {
  return { type: 'CONJUNCTION_OR', children }
}
