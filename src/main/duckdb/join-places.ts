import { sqlTokens } from '@shared/sql-tokens'
import { offsetOfByte } from './sql-text'
import { findNodes, type SyntaxNode, writtenAt } from './syntax-tree'

const FIRST_WORD = /^(asof|natural|positional|cross|inner|left|right|full|semi|anti|join)$/i

/** DuckDB's tree loses the place of each join in a branch of a UNION. It is that of the first such word between its sides. */
export function restoreJoinPlaces(sql: string, tree: unknown): void {
  if (typeof tree !== 'object' || tree === null) return
  for (const part of Object.values(tree)) restoreJoinPlaces(sql, part)
  const join = tree as SyntaxNode
  if (join.type !== 'JOIN' || writtenAt(join)) return
  const offsetsIn = (side: unknown): number[] =>
    findNodes(side, () => true).flatMap((node) =>
      writtenAt(node) ? offsetOfByte(sql, node.query_location ?? 0) : [],
    )
  const [after, before] = [Math.max(...offsetsIn(join.left)), Math.min(...offsetsIn(join.right))]
  const word = sqlTokens(sql).find(
    ({ start, text }) => start > after && start < before && FIRST_WORD.test(text),
  )
  if (word) join.query_location = Buffer.byteLength(sql.slice(0, word.start))
}
