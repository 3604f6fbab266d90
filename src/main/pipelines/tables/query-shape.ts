import type { Connection } from '../../duckdb/connection'
import { type SyntaxNode, walk } from '../../duckdb/syntax-tree'
import type { Query } from '../definition/pipeline'

const COMBINING_TYPES =
  /^(JOIN|PIVOT|SHOW_REF|SET_OPERATION_NODE|RECURSIVE_CTE_NODE|(DISTINCT|LIMIT|LIMIT_PERCENT)_MODIFIER)$/

let aggregateNames: ReadonlySet<string> | undefined

/** Whether each result row comes from one input row alone. Only then can new rows be appended by themselves. */
export async function isRowByRow(connection: Connection, queries: readonly Query[]): Promise<boolean> {
  const aggregates = (aggregateNames ??= await listAggregates(connection))
  return !someNode(
    queries,
    (node) =>
      COMBINING_TYPES.test(typeof node.type === 'string' ? node.type : '') ||
      node.class === 'WINDOW' ||
      node.class === 'SUBQUERY' ||
      node.aggregate_handling === 'FORCE_AGGREGATES' ||
      (Array.isArray(node.group_expressions) && node.group_expressions.length > 0) ||
      Boolean(node.sample) ||
      aggregates.has(node.function_name?.toLowerCase() ?? ''),
  )
}

/** Whether it uses `COLUMNS(…)`, under which a new input column can change rows that are already stored. */
export function computesOverAllColumns(queries: readonly Query[]): boolean {
  return someNode(queries, (node) => node.class === 'STAR' && node.columns === true)
}

function someNode(queries: readonly Query[], test: (node: SyntaxNode) => boolean): boolean {
  let found = false
  for (const { tree } of queries) walk(tree, (node) => (found ||= test(node)))
  return found
}

/** The aggregate functions, with the macros that are built on them, such as `geomean`. */
async function listAggregates(connection: Connection): Promise<Set<string>> {
  const functions = await connection.tuples<[string, string | null]>(`
    SELECT DISTINCT function_name, macro_definition FROM duckdb_functions()
    WHERE function_type IN ('aggregate', 'macro')`)
  const names = new Set(functions.filter(([, macro]) => macro === null).map(([name]) => name))
  for (let known = 0; known < names.size;) {
    known = names.size
    for (const [name, macro] of functions) {
      if (macro?.match(/\w+(?="?\()/g)?.some((called) => names.has(called))) names.add(name)
    }
  }
  return names
}
