import { TarnError } from '@shared/errors'
import { sqlTokens } from '@shared/sql-tokens'
import { usingEdits } from './asof-using'
import type { Connection } from './connection'
import { expressionSpan, type Span } from './expression-span'
import type { ParsedSelect } from './parse-select'
import { literal } from './quote'
import { applyEdits, insertion, type SqlEdit } from './sql-edits'
import { oneLine } from './sql-text'
import { findNodes, type SyntaxNode } from './syntax-tree'
import { expressionSql } from './tree-sql'

// In an ASOF join of a large table, DuckDB 1.5 looks for nulls only in the first condition, and misreads a null key.
// So a null time matches the last row, and null keys match now and then, under = and IS NOT DISTINCT FROM alike.
// Each comparison therefore gets one more key, which is never null. A plain IS NOT NULL would make the join quadratic.
// The new keys come last, because DuckDB reads a list or a struct rightly only as the first key.

const NULL_SAFE = 'COMPARE_NOT_DISTINCT_FROM'
const COMPARISON = /^COMPARE_(EQUAL|GREATERTHAN|LESSTHAN|NOT_DISTINCT_FROM)/

/** Each plain type can be read from one of these. */
const STAND_INS = ['0', 'epoch', '00:00:00', '00000000-0000-0000-0000-000000000000']

export function asOfJoins(tree: unknown): SyntaxNode[] {
  return findNodes(tree, (node) => node.ref_type === 'ASOF')
}

/** Mends each ASOF join. Parts of an ON are repeated, with those of the `other` edits that lie in them. */
export async function asOfEdits(
  connection: Connection,
  { sql, tree }: Pick<ParsedSelect, 'sql' | 'tree'>,
  other: readonly SqlEdit[],
): Promise<SqlEdit[]> {
  const edits = usingEdits({ sql, tree })
  // A join in a subquery of an ON comes before that ON's.
  for (const { condition } of asOfJoins(tree).reverse()) {
    const comparisons = comparisonsOfColumns(condition)
    if (comparisons.length === 0) continue
    const known = [...edits, ...other]
    const keys: string[] = []
    for (const { type, left, right } of comparisons) {
      const isNull: string[] = []
      for (const side of [left, right] as SyntaxNode[]) {
        const span = await expressionSpan(connection, sql, side)
        const text = span ? editedText(sql, span, known) : await expressionSql(connection, side)
        isNull.push(`((${text}) IS NULL)::TINYINT`)
        if (span && type === NULL_SAFE) edits.push(...standInEdits(span))
      }
      // Doubling one side keeps two nulls apart.
      keys.push(isNull.join(type === NULL_SAFE ? ' = ' : ' = 2 * '))
    }
    const whole = await expressionSpan(connection, sql, condition as SyntaxNode)
    if (!whole)
      throw new TarnError('Tarn cannot read the ON of an ASOF JOIN.', {
        hint: 'Simplify its last condition.',
      })
    edits.push(insertion(whole.end, ` AND ${keys.join(' AND ')} `))
  }
  return edits
}

/** None where the ON has one condition, which DuckDB gets right. */
function comparisonsOfColumns(condition: unknown): SyntaxNode[] {
  const { type, children = [] } = (condition ?? {}) as SyntaxNode
  const hasColumn = (side: unknown): boolean =>
    findNodes(side, (node) => node.class === 'COLUMN_REF').length > 0
  if (type !== 'CONJUNCTION_AND') return []
  return children.filter(
    (each) => COMPARISON.test(String(each.type)) && [each.left, each.right].every(hasColumn),
  )
}

/** Puts some value of the expression's type in place of null. */
function standInEdits({ start, end }: Span): SqlEdit[] {
  const standIns = STAND_INS.map((text) => `TRY(cast_to_type(${literal(text)}, v))`)
  return [
    insertion(start, ' list_transform(['),
    insertion(end, `], lambda v: coalesce(v, ${standIns.join(', ')}))[1]`),
  ]
}

function editedText(sql: string, span: Span, edits: readonly SqlEdit[]): string {
  const inside = edits
    .filter(({ start, end }) => start >= span.start && end <= span.end)
    .map(({ start, end, text }) => ({ start: start - span.start, end: end - span.start, text }))
  return oneLine(sqlTokens(applyEdits(sql.slice(span.start, span.end), inside)))
}
