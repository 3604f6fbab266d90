import { type SyntaxNode, walk } from '../../duckdb/syntax-tree'

// The parts of DuckDB's syntax tree that the analysis reads. Each kind of node has only some of the fields.

export interface SqlType {
  id: string
  type_info: { scale?: number } | null
}

export interface Expression {
  class: string
  type: string
  alias?: string
  column_names?: string[]
  value?: { type: SqlType; is_null: boolean; value?: unknown }
  function_name?: string
  /** In `name.lower()`, the column. */
  schema?: string
  children?: Expression[]
  distinct?: boolean
  export_state?: boolean
  order_bys?: { orders: Order[] }
  child?: Expression | null
  cast_type?: SqlType
  try_cast?: boolean
  left?: Expression
  right?: Expression
  subquery?: { node: QueryNode }
  // A window
  partitions?: Expression[]
  orders?: Order[]
  arg_orders?: Order[]
  start?: string
  end?: string
  start_expr?: Expression | null
  end_expr?: Expression | null
  // A star
  relation_name?: string
  columns?: boolean
  expr?: Expression | null
  exclude_list?: string[]
  qualified_exclude_list?: QualifiedName[]
  replace_list?: { key: string; value: Expression }[]
  rename_list?: { key: QualifiedName; value: string }[]
}

export interface QualifiedName {
  table: string
  column: string
}

export interface Order {
  type: string
  null_order: string
  expression: Expression
}

export interface Modifier {
  type: string
  orders?: Order[]
  distinct_on_targets?: Expression[]
}

export interface CommonTable {
  key: string
  value: { aliases: string[]; query: { node: QueryNode } }
}

export interface QueryNode {
  type: string
  modifiers?: Modifier[]
  cte_map?: { map: CommonTable[] }
  // A SELECT
  select_list?: Expression[]
  from_table?: TableRef
  where_clause?: Expression | null
  group_expressions?: Expression[]
  group_sets?: number[][]
  aggregate_handling?: string
  having?: Expression | null
  qualify?: Expression | null
  // A set operation, or a recursive CTE
  left?: QueryNode
  right?: QueryNode
  setop_type?: string
  setop_all?: boolean
  cte_name?: string
}

export interface TableRef {
  type: string
  alias?: string
  column_name_alias?: string[]
  table_name?: string
  schema_name?: string
  subquery?: { node: QueryNode }
  function?: Expression
  with_ordinality?: string
  values?: Expression[][]
  // A join
  left?: TableRef
  right?: TableRef
  join_type?: string
  ref_type?: string
  condition?: Expression | null
  using_columns?: string[]
  // A PIVOT or UNPIVOT
  source?: TableRef
  aggregates?: Expression[]
}

/** DuckDB ignores the case of ASCII letters alone. */
export function fold(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())
}

/** A copy of a node in which each of its nearest expressions is replaced. Subqueries are not entered. */
export function mapOperands(node: object, replace: (operand: Expression) => unknown): Expression {
  const copy = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part
    if (Array.isArray(part)) return part.map(copy)
    return 'class' in part ? replace(part as Expression) : mapOperands(part, replace)
  }
  const fields = Object.entries(node).filter(([key]) => key !== 'query_location')
  return Object.fromEntries(
    fields.map(([key, part]) => [key, isOpaque(key) ? part : copy(part)]),
  ) as unknown as Expression
}

/** The expressions that `mapOperands` replaces, in its order. */
export function operandsOf(node: object): Expression[] {
  const operands: Expression[] = []
  const search = (holder: object): void => {
    for (const key in holder) {
      const part = (holder as Record<string, unknown>)[key]
      if (typeof part !== 'object' || part === null || isOpaque(key)) continue
      if ('class' in part) operands.push(part as Expression)
      else search(part)
    }
  }
  search(node)
  return operands
}

function isOpaque(key: string): boolean {
  return key === 'cast_type' || key === 'subquery'
}

/** The expressions with all that they contain, down to their subqueries. */
export function descendants(expressions: readonly (Expression | null | undefined)[]): Expression[] {
  const found: Expression[] = []
  const visit = (each: Expression | null | undefined): void => {
    if (!each) return
    found.push(each)
    operandsOf(each).forEach(visit)
  }
  expressions.forEach(visit)
  return found
}

export function conjuncts(condition: Expression | null | undefined): Expression[] {
  if (!condition) return []
  return condition.type === 'CONJUNCTION_AND' ? (condition.children ?? []).flatMap(conjuncts) : [condition]
}

export function columnRef(...names: string[]): Expression {
  return { class: 'COLUMN_REF', type: 'COLUMN_REF', column_names: names }
}

export function constant(text: string | null): Expression {
  const type = { id: text === null ? 'NULL' : 'VARCHAR', type_info: null }
  const value = text === null ? { type, is_null: true } : { type, is_null: false, value: text }
  return { class: 'CONSTANT', type: 'VALUE_CONSTANT', value }
}

export function cast(child: Expression, type: SqlType | string, isTry = false): Expression {
  const cast_type = typeof type === 'string' ? { id: type, type_info: null } : type
  return { class: 'CAST', type: 'OPERATOR_CAST', child: { ...child, alias: '' }, cast_type, try_cast: isTry }
}

export function operator(type: string, ...children: Expression[]): Expression {
  return { class: 'OPERATOR', type, children }
}

/** What `test` gives for each node of the trees, subqueries included. */
export function findAll<Found>(
  trees: readonly SyntaxNode[],
  test: (node: SyntaxNode) => Found | undefined,
): Found[] {
  const found: Found[] = []
  walk(trees, (node) => {
    const result = test(node)
    if (result !== undefined) found.push(result)
  })
  return found
}
