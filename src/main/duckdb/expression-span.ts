import { type SqlToken, sqlTokens } from '@shared/sql-tokens'
import type { Connection } from './connection'
import { literal } from './quote'
import { offsetOfByte } from './sql-text'
import { findNodes, type SyntaxNode, writtenAt } from './syntax-tree'

export interface Span {
  start: number
  end: number
}

/** More than any expression has before its first part and after its last, outside brackets. */
const MOST_OUTER_TOKENS = 32

/**
 * Where an expression stands in `sql`, without its alias. The tree gives one token of each part, so the stretch that
 * holds those is widened until it parses as the same expression. Null for one that the parser itself made up.
 */
export async function expressionSpan(
  connection: Connection,
  sql: string,
  expression: SyntaxNode,
): Promise<Span | null> {
  const tokens = sqlTokens(sql)
  const located = locatedTokens(sql, tokens, expression)
  if (!located) return null
  const [first, last] = withPartnerBrackets(tokens, ...located)
  const wanted = withoutPlaces({ ...expression, alias: '' })
  for (let outer = 0; outer <= MOST_OUTER_TOKENS; outer++) {
    for (let before = 0; before <= Math.min(outer, first); before++) {
      const own = tokens.slice(first - before, last + 1 + outer - before)
      if (lacking(own).some((count) => count > 0)) continue
      const span = { start: own[0]?.start ?? 0, end: own.at(-1)?.end ?? 0 }
      if (withoutPlaces(await parseExpression(connection, sql.slice(span.start, span.end))) === wanted)
        return span
    }
  }
  return null
}

/** The indexes of the first and the last token that the tree points to. */
function locatedTokens(sql: string, tokens: readonly SqlToken[], tree: SyntaxNode): [number, number] | null {
  const places = findNodes(tree, () => true)
    .flatMap((node) => writtenAt(node) ?? [])
    .sort((a, b) => a - b)
  if (places.length === 0) return null
  return [tokenIndexAt(sql, tokens, places[0]), tokenIndexAt(sql, tokens, places.at(-1))]
}

export function tokenIndexAt(sql: string, tokens: readonly SqlToken[], byte = 0): number {
  const offset = offsetOfByte(sql, byte)
  return tokens.findIndex(({ end }) => end > offset)
}

/** 1 for a bracket that opens, -1 for one that closes, and else 0. */
export function bracketStep(token: SqlToken | undefined): number {
  return Number(/^[([{]$/.test(token?.text ?? '')) - Number(/^[)\]}]$/.test(token?.text ?? ''))
}

function withPartnerBrackets(tokens: readonly SqlToken[], first: number, last: number): [number, number] {
  let [openings, closings] = lacking(tokens.slice(first, last + 1))
  while (openings > 0 && first > 0) openings -= bracketStep(tokens[--first])
  while (closings > 0 && last < tokens.length - 1) closings += bracketStep(tokens[++last])
  return [first, last]
}

/** How many opening and closing brackets the tokens need to be whole. */
function lacking(tokens: readonly SqlToken[]): [openings: number, closings: number] {
  let [depth, lowest] = [0, 0]
  for (const token of tokens) lowest = Math.min(lowest, (depth += bracketStep(token)))
  return [-lowest, depth - lowest]
}

async function parseExpression(connection: Connection, text: string): Promise<unknown> {
  const json = await connection.value<string>(`SELECT json_serialize_sql(${literal(`SELECT ${text}`)})`)
  const { statements } = JSON.parse(json) as { statements?: { node: { select_list?: unknown[] } }[] }
  return statements?.[0]?.node.select_list?.[0] ?? null
}

function withoutPlaces(tree: unknown): string {
  return JSON.stringify(tree, (key, part: unknown) => (key === 'query_location' ? undefined : part))
}
