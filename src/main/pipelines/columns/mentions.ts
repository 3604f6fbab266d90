import { internalName } from '@shared/internal-names'
import { type SqlToken, sqlTokens, unquote } from '@shared/sql-tokens'
import { type SyntaxNode, walk } from '../../duckdb/syntax-tree'
import type { Binder } from './binder'
import { isSame } from './shape'

const MARK = internalName('mention')
/** The fields of the syntax tree, other than a column reference, that list columns by name. */
const LISTS = [
  'using_columns',
  'exclude_list',
  'qualified_exclude_list',
  'replace_list',
  'rename_list',
  'column_name_alias',
  'aliases',
]

/** A word of the SQL that stands for a column. */
export interface Mention extends SqlToken {
  /** `unclear` may be a struct's field, or the receiver of a chained call. */
  role: 'reference' | 'alias' | 'unclear'
  /** In lower case: the stored table that its qualifier stands for. */
  table?: string
}

/** The same for two trees that differ only in layout and case. */
export function canonical(tree: unknown): string {
  return JSON.stringify(tree, (key, value: unknown) =>
    key === 'query_location' ? undefined : value,
  ).toLowerCase()
}

/**
 * Where `name` stands for a column, and not for a keyword, a type, a function or a table. DuckDB's parser decides:
 * each such word is replaced by a mark in turn, which is then looked for in the tree.
 */
export async function findMentions(binder: Binder, sql: string, name: string): Promise<Mention[]> {
  const { tree } = await binder.parse(sql)
  const relations = relationsOf(tree)
  const mentions: Mention[] = []
  for (const token of sqlTokens(sql).filter(({ text }) => isSame(unquote(text), name))) {
    const marked = await binder
      .parse(sql.slice(0, token.start) + MARK + sql.slice(token.end))
      .catch(() => null)
    const restored = marked && canonical(marked.tree).replaceAll(MARK, () => canonical(name).slice(1, -1))
    const role = marked && restored === canonical(tree) ? roleOfMark(marked.tree, name, relations) : null
    if (role) mentions.push({ ...token, ...role })
  }
  return mentions
}

function nodesOf(tree: SyntaxNode): SyntaxNode[] {
  const nodes: SyntaxNode[] = []
  walk(tree, (node) => nodes.push(node))
  return nodes
}

/** Each name that can qualify a column, with its table. That is undefined for a subquery, a CTE or a name used twice. */
function relationsOf(tree: SyntaxNode): Map<string, string | undefined> {
  const relations = new Map<string, string | undefined>()
  walk(tree, (node, commonTables) => {
    const name = node.class ? '' : ((node.alias as string | undefined) || node.table_name)?.toLowerCase()
    if (!name) return
    const stored = node.table_name?.toLowerCase()
    const table = stored && !commonTables.has(stored) ? stored : undefined
    relations.set(name, relations.has(name) && relations.get(name) !== table ? undefined : table)
  })
  return relations
}

function roleOfMark(
  tree: SyntaxNode,
  name: string,
  relations: Map<string, string | undefined>,
): Pick<Mention, 'role' | 'table'> | null {
  const nodes = nodesOf(tree)
  const path = nodes
    .map((node) => (node.column_names ?? []) as string[])
    .find((names) => names.includes(MARK))
  if (path) {
    const [first = ''] = path
    if (first === MARK)
      return path.length > 1 && relations.has(name.toLowerCase()) ? null : { role: 'reference' }
    return path[1] === MARK && relations.has(first.toLowerCase())
      ? { role: 'reference', table: relations.get(first.toLowerCase()) }
      : { role: 'unclear' }
  }
  if (nodes.some((node) => node.schema === MARK)) return { role: 'unclear' }
  const items = nodes.flatMap((node) => (node.select_list ?? []) as SyntaxNode[])
  if (items.some(({ alias }) => alias === MARK)) return { role: 'alias' }
  if (nodes.some((node) => node.function_name === MARK || node.alias === MARK)) return null
  const isListed = nodes.some((node) => LISTS.some((list) => JSON.stringify(node[list] ?? '').includes(MARK)))
  return isListed ? { role: 'reference' } : null
}
