import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import type { SyntaxNode } from '../../duckdb/syntax-tree'
import { expressionSql, hasRoundedNumber, queryNodeSql, selectNode } from '../../duckdb/tree-sql'
import type { JoinedRows } from '../analysis/origin'
import type { Expression } from '../analysis/tree'
import { NoSlice } from './slice'

/** DuckDB has no default for `exclude_list`. */
const STAR = { class: 'STAR', type: 'STAR', exclude_list: [] }

export async function termSql(connection: Connection, term: Expression): Promise<string> {
  const [name, field] = term.column_names ?? []
  if (name !== undefined && field === undefined) return identifier(name)
  refuseRoundedNumbers(term)
  return `(${await expressionSql(connection, term)})`
}

/** A SELECT of the terms over joined rows. */
export function joinedTermsSql(
  connection: Connection,
  { from, conditions, commonTables }: JoinedRows,
  terms: readonly Expression[],
): Promise<string> {
  const [first, second] = conditions
  const where = second ? { class: 'CONJUNCTION', type: 'CONJUNCTION_AND', children: conditions } : first
  const joined = { ...selectNode(terms, from), where_clause: where }
  // One level for each CTE, since an inner one may have the name of an outer one.
  const nested = commonTables.reduceRight<SyntaxNode>(
    (node, table) => ({
      ...selectNode([STAR], { type: 'SUBQUERY', subquery: { node } }),
      cte_map: { map: [table] },
    }),
    joined,
  )
  refuseRoundedNumbers(nested)
  return queryNodeSql(connection, nested)
}

function refuseRoundedNumbers(tree: object): void {
  if (hasRoundedNumber(tree)) throw new NoSlice('its keys are computed from a number with too many digits')
}
