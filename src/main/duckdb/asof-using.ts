import { internalName, isInternalName } from '@shared/internal-names'
import { type SqlToken, sqlTokens } from '@shared/sql-tokens'
import { bracketStep, tokenIndexAt } from './expression-span'
import type { ParsedSelect } from './parse-select'
import { identifier, literal } from './quote'
import { insertion, type SqlEdit } from './sql-edits'
import { findNodes, type SyntaxNode, writtenAt } from './syntax-tree'

// Keeps nulls from matching in ASOF JOIN … USING, where no condition can be added. `asof-edits.ts` gives the fault.
// An inner or right join loses the left rows that have a null. A left or full join keeps them, so both of its sides
// get a column, the flag, which is one more key in USING and is null in those rows. Each * then leaves the flag out.

type Statement = Pick<ParsedSelect, 'sql' | 'tree'>

interface Source extends Statement {
  tokens: SqlToken[]
}

const KEEPS_LEFT_ROWS = /^(LEFT|FULL)$/
const ONE = internalName('one')

export function usingEdits({ sql, tree }: Statement): SqlEdit[] {
  const source = { sql, tree, tokens: sqlTokens(sql) }
  const edits = usingJoins(tree, /^(INNER|RIGHT)$/).map((join) => keepLeftRows(source, join, hasNoNull(join)))
  let count = 0
  for (const { select, joins } of selectsToFlag(tree)) {
    const flags = joins.map(() => internalName(`asof_${++count}`))
    edits.push(...joins.flatMap((join, index) => flagEdits(source, join, flags[index] ?? '')))
    edits.push(...starsOf(select).flatMap((star) => excludeEdits(source, select, star, flags.join(', '))))
  }
  return edits
}

/** For a pipeline, which must go on running: of the joins that `usingEdits` cannot mend. */
export function usingWarnings(tree: unknown): string[] {
  return [...new Set(unmendedJoins(tree).map(unmendedMessage))]
}

/** For a query: makes each of those joins fail, if it meets a null. */
export function usingRefusals({ sql, tree }: Statement): SqlEdit[] {
  const source = { sql, tree, tokens: sqlTokens(sql) }
  return unmendedJoins(tree).map((join) =>
    keepLeftRows(source, join, `if(${hasNoNull(join)}, true, error(${literal(unmendedMessage(join))}))`),
  )
}

function unmendedJoins(tree: unknown): SyntaxNode[] {
  const mended = new Set(selectsToFlag(tree).flatMap(({ joins }) => joins.map((join) => join.using_columns)))
  return usingJoins(tree, KEEPS_LEFT_ROWS).filter((join) => !mended.has(join.using_columns))
}

function unmendedMessage(join: SyntaxNode): string {
  const names = usingColumns(join)
  const on = names.map((name, index) => `a.${name} ${index < names.length - 1 ? '=' : '>='} b.${name}`)
  return (
    `ASOF JOIN … USING (${names.join(', ')}) can match rows that have a null there, which is a fault of DuckDB. ` +
    `Write it as ON ${on.join(' AND ')}, or put it in a subquery that selects *.`
  )
}

function usingColumns(join: SyntaxNode): string[] {
  return (join.using_columns ?? []) as string[]
}

/** DuckDB gets a lone column right. A join that has a flag is mended already. */
function isAtRisk(node: SyntaxNode, kinds: RegExp): boolean {
  const names = usingColumns(node)
  return (
    node.ref_type === 'ASOF' &&
    kinds.test(String(node.join_type)) &&
    names.length > 1 &&
    !names.some(isInternalName)
  )
}

function usingJoins(tree: unknown, kinds: RegExp): SyntaxNode[] {
  return findNodes(tree, (node) => isAtRisk(node, kinds))
}

/** Not one that picks columns by pattern or by position, from which a flag cannot be hidden. */
function selectsToFlag(tree: unknown): { select: SyntaxNode; joins: SyntaxNode[] }[] {
  return findNodes(tree, (node) => node.type === 'SELECT_NODE')
    .map((select) => ({
      select,
      joins: joinsIn(select.from_table).filter((join) => isAtRisk(join, KEEPS_LEFT_ROWS)),
    }))
    .filter(({ select, joins }) => joins.length > 0 && !ownParts(select).some(picksColumnsBlindly))
}

/** Outer ones first, and none from inside a subquery or a PIVOT. */
function joinsIn(table?: SyntaxNode): SyntaxNode[] {
  if (table?.type !== 'JOIN') return []
  return [table, ...joinsIn(table.left as SyntaxNode), ...joinsIn(table.right as SyntaxNode)]
}

function picksColumnsBlindly(node: SyntaxNode): boolean {
  return node.class === 'POSITIONAL_REFERENCE' || (node.class === 'STAR' && !!node.expr)
}

/** The expressions of a SELECT and their parts, without those of any other SELECT in it. */
function ownParts(select: SyntaxNode): SyntaxNode[] {
  const partsOf = (part: unknown): SyntaxNode[] => {
    if (typeof part !== 'object' || part === null) return []
    const inner = Object.entries(part).filter(([key]) => !['subquery', 'from_table', 'cte_map'].includes(key))
    return [part as SyntaxNode, ...inner.flatMap(([, value]) => partsOf(value))]
  }
  return partsOf(select)
}

function starsOf(select: SyntaxNode): SyntaxNode[] {
  return ownParts(select).filter((node) => node.class === 'STAR' && !node.relation_name)
}

function hasNoNull(join: SyntaxNode): string {
  return usingColumns(join)
    .map((name) => `${identifier(name)} IS NOT NULL`)
    .join(' AND ')
}

/** A semi join, because it adds no column and hides no table's name. */
function keepLeftRows({ sql, tokens }: Source, join: SyntaxNode, condition: string): SqlEdit {
  const asOf = tokens[tokenIndexAt(sql, tokens, join.query_location)]
  return before(asOf, ` SEMI JOIN (SELECT 1 AS ${ONE}) AS ${ONE} ON ${condition} `)
}

function flagEdits({ sql, tokens }: Source, join: SyntaxNode, flag: string): SqlEdit[] {
  const rest = tokens.slice(tokenIndexAt(sql, tokens, join.query_location))
  // The right side's own joins come first.
  const skipped = findNodes(join.right, (node) => usingColumns(node).length > 0).length
  const lists = rest.flatMap(({ text }, index) =>
    /^using$/i.test(text) && rest[index + 1]?.text === '(' ? index : [],
  )
  const list = rest.slice(lists[skipped])
  const time = list[list.findIndex(({ text }) => text === ')') - 1]
  const row = `(SELECT true AS ${flag})`
  return [
    before(rest[0], ` LEFT JOIN ${row} AS ${flag}_left ON ${hasNoNull(join)} `),
    after(
      rest.find(({ text }) => /^join$/i.test(text)),
      ' (',
    ),
    before(list[0], ` CROSS JOIN ${row} AS ${flag}_right) `),
    before(time, `${flag}, `),
  ]
}

function excludeEdits(source: Source, select: SyntaxNode, star: SyntaxNode, flags: string): SqlEdit[] {
  const { sql, tokens } = source
  if (!writtenAt(star)) return [writeImpliedStar(source, select, `SELECT * EXCLUDE (${flags})`)]
  let at = tokenIndexAt(sql, tokens, star.query_location)
  // ORDER BY ALL is a star too, but of the result's columns.
  if (/^all$/i.test(tokens[at]?.text ?? '')) return []
  if (star.columns) at = tokens.findIndex(({ text }, index) => index > at + 1 && text === '*')
  if (!/^(exclude|except)$/i.test(tokens[at + 1]?.text ?? ''))
    return [after(tokens[at], ` EXCLUDE (${flags}) `)]
  if (tokens[at + 2]?.text === '(') return [after(tokens[at + 2], `${flags}, `)]
  let last = at + 2
  while (tokens[last + 1]?.text === '.') last += 2
  return [after(tokens[at + 1], ` (${flags}, `), after(tokens[last], ')')]
}

/** A star is implied by a FROM with no SELECT, and by a join in brackets that has an alias. */
function writeImpliedStar({ sql, tree, tokens }: Source, select: SyntaxNode, written: string): SqlEdit {
  // A comma between tables is a join too, but has no place.
  const place = joinsIn(select.from_table).map(writtenAt).find(Boolean)
  const hasAlias =
    findNodes(tree, (node) => node.type === 'SUBQUERY' && node.query_location === place).length > 0
  const isWord = (index: number, word: string): boolean => tokens[index]?.text.toLowerCase() === word
  let at = tokenIndexAt(sql, tokens, place)
  for (let depth = 0; --at > 0; depth = Math.max(depth, 0)) {
    depth -= bracketStep(tokens[at])
    if (depth < 0 && hasAlias) return after(tokens[at], `${written} FROM `)
    if (depth === 0 && isWord(at, 'from') && !isWord(at - 1, 'distinct')) break
  }
  return before(tokens[at], ` ${written} `)
}

function before(token: SqlToken | undefined, text: string): SqlEdit {
  return insertion(token?.start ?? 0, text)
}

function after(token: SqlToken | undefined, text: string): SqlEdit {
  return insertion(token?.end ?? 0, text)
}
