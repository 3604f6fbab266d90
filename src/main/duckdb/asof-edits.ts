import { sqlTokens } from '@shared/sql-tokens'
import type { ParsedSelect } from './parse-select'
import { identifier } from './quote'
import type { SqlEdit } from './sql-edits'
import { offsetOfByte } from './sql-text'
import { type SyntaxNode, walk } from './syntax-tree'

const ORDERING = /^COMPARE_(GREATER|LESS)THAN/

/**
 * On a key and a time, DuckDB 1.5 matches a row whose time is null in an ASOF join, but only once the table is large.
 * These edits give each ON one more key, which is null where a time is. A plain IS NOT NULL would make it quadratic.
 */
export function asOfEdits({ sql, tree }: Pick<ParsedSelect, 'sql' | 'tree'>): SqlEdit[] {
  const edits: SqlEdit[] = []
  walk(tree, ({ ref_type: kind, condition }) => {
    const { type, children = [] } = (condition ?? {}) as SyntaxNode
    if (kind !== 'ASOF' || type !== 'CONJUNCTION_AND') return
    const { left, right } = children.find((each) => ORDERING.test(String(each.type))) ?? {}
    const sides = ([left, right] as (SyntaxNode | undefined)[]).map((side) =>
      side ? nullingColumns(side) : [],
    )
    if (sides.some((columns) => columns.length === 0)) return
    const keys = sides.map(
      (columns) => `nullif(${columns.map((name) => `${name} IS NULL`).join(' OR ')}, true)`,
    )
    let first = Infinity
    walk(condition, ({ query_location: byte = Infinity }) => (first = Math.min(first, byte)))
    const start = offsetOfByte(sql, first)
    const on = sqlTokens(sql).findLast(({ text, end }) => end <= start && /^on$/i.test(text))
    if (on) edits.push({ start: on.end, end: on.end, text: ` ${keys.join(' = ')} AND ` })
  })
  return edits
}

/** The columns of which any one, by being null, makes the expression null. */
function nullingColumns(node: SyntaxNode): string[] {
  if (node.class === 'COLUMN_REF') return [(node.column_names as string[]).map(identifier).join('.')]
  if (node.class === 'CAST') return nullingColumns(node.child as SyntaxNode)
  return ['+', '-'].includes(node.function_name ?? '') ? (node.children ?? []).flatMap(nullingColumns) : []
}
