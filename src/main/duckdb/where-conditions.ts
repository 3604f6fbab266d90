import { literal } from './quote'
import { ANY_ROW, type Comparison, type RowCondition } from './row-condition'
import { type SyntaxNode, walk } from './syntax-tree'

/** Each operator, and the one that says the same with its sides swapped. */
const COMPARISONS: Record<string, [Comparison, Comparison] | undefined> = {
  COMPARE_EQUAL: ['=', '='],
  COMPARE_LESSTHAN: ['<', '>'],
  COMPARE_LESSTHANOREQUALTO: ['<=', '>='],
  COMPARE_GREATERTHAN: ['>', '<'],
  COMPARE_GREATERTHANOREQUALTO: ['>=', '<='],
}

interface SqlType {
  id: string
  type_info?: { width: number; scale: number } | null
}

interface Constant {
  sql: string
  type: string
}

/** What a SELECT's WHERE clauses ask of a table's rows, over all the places that name it. */
export function whereCondition(tree: SyntaxNode, table: string): RowCondition {
  const filtered = new Map<number | undefined, RowCondition>()
  const any: RowCondition[] = []
  walk(tree, (node) => {
    if (node.type === 'SELECT_NODE' && node.where_clause && !node.sample) {
      for (const source of filteredTables(node.from_table)) {
        filtered.set(source.query_location, conditionOf(node.where_clause as SyntaxNode, source))
      }
    } else if (node.type === 'BASE_TABLE' && node.table_name?.toLowerCase() === table.toLowerCase()) {
      any.push(filtered.get(node.query_location) ?? ANY_ROW)
    }
  })
  return any.length > 0 ? { any } : ANY_ROW
}

/** The tables whose rows reach the WHERE as they are, each without regard to the others. */
function filteredTables(from: SyntaxNode | undefined): SyntaxNode[] {
  const has = (list: unknown): boolean => Array.isArray(list) && list.length > 0
  if (!from || from.sample || has(from.column_name_alias)) return []
  if (from.type === 'BASE_TABLE') return [from]
  const isPlain = from.ref_type === 'REGULAR' || from.ref_type === 'CROSS'
  if (from.type !== 'JOIN' || !isPlain || has(from.using_columns)) return []
  const sides =
    from.join_type === 'INNER' ? [from.left, from.right] : from.join_type === 'LEFT' ? [from.left] : []
  return (sides as SyntaxNode[]).flatMap(filteredTables)
}

function conditionOf(node: SyntaxNode, table: SyntaxNode): RowCondition {
  const { type, children = [] } = node
  const [first, ...rest] = children

  function compare(operand: unknown, tests: [Comparison, unknown][]): RowCondition[] | null {
    const column = columnOf(operand as SyntaxNode, table)
    const found = tests.flatMap(([operator, value]) => {
      const constant = constantOf(value as SyntaxNode)
      return constant ? [{ operator, ...constant }] : []
    })
    // Constants of several types are converted to a common one, which no single comparison shows.
    if (!column || found.length < tests.length || found.some(({ type }) => type !== found[0]?.type))
      return null
    return found.map(({ operator, sql, type }) => ({
      column,
      operator,
      value: sql,
      isText: type === 'VARCHAR',
    }))
  }

  if (type === 'CONJUNCTION_AND') return { all: children.map((child) => conditionOf(child, table)) }
  if (type === 'CONJUNCTION_OR') return { any: children.map((child) => conditionOf(child, table)) }
  if (type === 'OPERATOR_IS_NULL' || type === 'OPERATOR_IS_NOT_NULL') {
    const column = first && columnOf(first, table)
    return column ? { column, isNull: type === 'OPERATOR_IS_NULL' } : ANY_ROW
  }
  if (type === 'COMPARE_IN') {
    const any = compare(
      first,
      rest.map((value) => ['=', value]),
    )
    return any ? { any } : ANY_ROW
  }
  if (type === 'COMPARE_BETWEEN') {
    return {
      all:
        compare(node.input, [
          ['>=', node.lower],
          ['<=', node.upper],
        ]) ?? [],
    }
  }
  const operators = COMPARISONS[String(type)]
  if (!operators) return ANY_ROW
  const [operator, swapped] = operators
  return {
    all: compare(node.left, [[operator, node.right]]) ?? compare(node.right, [[swapped, node.left]]) ?? [],
  }
}

function columnOf(node: SyntaxNode, table: SyntaxNode): string | undefined {
  if (node.class !== 'COLUMN_REF') return undefined
  const [name, ...qualifiers] = [...(node.column_names as string[])].reverse()
  const own = (table.alias as string) || table.table_name
  const isOwn =
    qualifiers.length <= 1 && qualifiers.every((other) => other.toLowerCase() === own?.toLowerCase())
  return isOwn ? name : undefined
}

function constantOf(node: SyntaxNode): Constant | null {
  if (node.class === 'CAST' && !node.try_cast) {
    const { id } = node.cast_type as SqlType
    const inner = /^(DATE|TIMESTAMP|BOOLEAN)$/.test(id) ? constantOf(node.child as SyntaxNode) : null
    return inner && { sql: `CAST(${inner.sql} AS ${id})`, type: id }
  }
  if (node.class !== 'CONSTANT') return null
  const { type, value } = node.value as { type: SqlType; value: unknown }
  if (type.id === 'VARCHAR' && typeof value === 'string') return { sql: literal(value), type: type.id }
  // A larger number lost digits when the tree was parsed.
  if (typeof value !== 'number' || !Number.isSafeInteger(value)) return null
  if (type.id === 'INTEGER' || type.id === 'BIGINT') return { sql: literal(value), type: 'exact' }
  if (type.id !== 'DECIMAL' || !type.type_info) return null
  const { width, scale } = type.type_info
  const digits = String(Math.abs(value)).padStart(scale + 1, '0')
  const point = digits.length - scale
  const text = `${value < 0 ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`
  return { sql: `CAST(${literal(text)} AS DECIMAL(${width}, ${scale}))`, type: 'exact' }
}
