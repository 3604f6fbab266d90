import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import type { JoinedRows } from '../analysis/origin'
import { cast, constant, type Expression, type QueryNode, type TableRef } from '../analysis/tree'
import { NoSlice } from './slice'

// DuckDB writes the parts of its syntax tree as SQL again.

/** DuckDB has no default for `exclude_list`. */
const STAR = { class: 'STAR', type: 'STAR', exclude_list: [] }

export async function termSql(connection: Connection, term: Expression): Promise<string> {
  const [name, field] = term.column_names ?? []
  if (name !== undefined && field === undefined) return identifier(name)
  const sql = await querySql(connection, selectNode([{ ...term, alias: '' }], { type: 'EMPTY' }))
  return `(${sql.replace(/^SELECT /, '')})`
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
  const nested = commonTables.reduceRight<QueryNode>(
    (node, table) => ({
      ...selectNode([STAR], { type: 'SUBQUERY', subquery: { node } }),
      cte_map: { map: [table] },
    }),
    joined,
  )
  return querySql(connection, nested)
}

function selectNode(items: readonly Expression[], from: TableRef): QueryNode {
  return {
    type: 'SELECT_NODE',
    select_list: [...items],
    from_table: from,
    aggregate_handling: 'STANDARD_HANDLING',
    cte_map: { map: [] },
  }
}

function querySql(connection: Connection, node: QueryNode): Promise<string> {
  const json = JSON.stringify({ error: false, statements: [{ node }] }, exactly)
  return connection.value<string>(`SELECT json_deserialize_sql(${literal(json)})`)
}

/** Guards the constants that would not come back as they were written. */
function exactly(key: string, part: unknown): unknown {
  if (key === 'query_location') return undefined
  const { class: kind, value, alias } = (part ?? {}) as Partial<Expression>
  // DuckDB would write 0.1e0 as 0.1, which is a decimal.
  if (kind === 'CONSTANT' && value?.type.id === 'DOUBLE' && !value.is_null)
    return { ...cast(constant(String(value.value)), 'DOUBLE'), alias }
  if (typeof part === 'number' && !Number.isSafeInteger(part))
    throw new NoSlice('its keys are computed from a number with too many digits')
  return part
}
