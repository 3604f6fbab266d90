import { sqlTokens } from '@shared/sql-tokens'
import type { Connection } from './connection'
import type { ParsedSelect } from './parse-select'
import type { SqlEdit } from './sql-edits'
import { offsetOfByte } from './sql-text'
import { type SyntaxNode, walk } from './syntax-tree'
import { expressionSql } from './tree-sql'

// On a key and a time, DuckDB 1.5 matches a row whose time is null in an ASOF join, but only once the table is large.

const ORDERING = /^COMPARE_(GREATER|LESS)THAN/

/** Gives each ON one more key, which is null where a time is. A plain IS NOT NULL would make it quadratic. */
export async function asOfEdits(
  connection: Connection,
  { sql, tree }: Pick<ParsedSelect, 'sql' | 'tree'>,
): Promise<SqlEdit[]> {
  const edits: SqlEdit[] = []
  for (const join of asOfJoins(tree)) {
    let first = Infinity
    walk(join.condition, ({ query_location: byte = Infinity }) => (first = Math.min(first, byte)))
    for (const sides of comparedTimes(join).filter(canRepeat)) {
      const keys: string[] = []
      for (const side of sides) keys.push(`nullif((${await expressionSql(connection, side)}) IS NULL, true)`)
      const start = offsetOfByte(sql, first)
      const on = sqlTokens(sql).findLast(({ text, end }) => end <= start && /^on$/i.test(text))
      if (on) edits.push({ start: on.end, end: on.end, text: ` ${keys.join(' = ')} AND ` })
    }
  }
  return edits
}

/** Of the joins that `asOfEdits` cannot mend. A key added to USING would change the join's columns. */
export function asOfWarnings(tree: unknown): string[] {
  const warnings = asOfJoins(tree).flatMap((join) => {
    const using = (join.using_columns ?? []) as string[]
    if (using.length > 1)
      return `ASOF JOIN … USING (${using.join(', ')}) can match a row whose ${using.at(-1)} is null, which is a fault of DuckDB. Write the join with ON.`
    return comparedTimes(join).every(canRepeat)
      ? []
      : 'An ASOF JOIN can match a row whose time is null, which is a fault of DuckDB. Compute the time as a column before the join.'
  })
  return [...new Set(warnings)]
}

function asOfJoins(tree: unknown): SyntaxNode[] {
  const joins: SyntaxNode[] = []
  walk(tree, (node) => void (node.ref_type === 'ASOF' && joins.push(node)))
  return joins
}

/** The two sides of each inequality between columns, where the ON has other conditions too. */
function comparedTimes({ condition }: SyntaxNode): SyntaxNode[][] {
  const { type, children = [] } = (condition ?? {}) as SyntaxNode
  if (type !== 'CONJUNCTION_AND') return []
  return children
    .filter((each) => ORDERING.test(String(each.type)))
    .map(({ left, right }) => [left, right] as SyntaxNode[])
    .filter((sides) => sides.every((side) => contains(side, (node) => node.class === 'COLUMN_REF')))
}

/** A subquery may need edits of its own, and the tree holds a very long number only roughly. */
function canRepeat(sides: readonly SyntaxNode[]): boolean {
  return !contains(
    sides,
    (node) =>
      node.class === 'SUBQUERY' ||
      [node.value, node.lower].some((value) => Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER),
  )
}

function contains(tree: unknown, test: (node: SyntaxNode) => boolean): boolean {
  let found = false
  walk(tree, (node) => (found ||= test(node)))
  return found
}
