import type { SyntaxNode } from '../../duckdb/syntax-tree'
import { CLOCK_FUNCTIONS, CLOCK_WORDS, DATE_FUNCTIONS, type Functions } from './functions'
import { type Expression, findAll, fold, type Modifier } from './tree'

// Stored rows can be kept only if the same inputs would give them again. These checks need no names resolved.

export interface ClockUse {
  /** As the SQL writes it, such as `now()`. */
  call: string
  /** True where the result can change only at midnight. */
  isDateOnly: boolean
}

/** `columns` are the inputs' columns, because one that is named `localtime` hides the clock. */
export function clockUse(trees: readonly SyntaxNode[], columns: readonly string[]): ClockUse | null {
  const uses = findAll(trees, (node): ClockUse | undefined => {
    const { function_name: name = '', children, column_names: path = [], schema } = node as Expression
    const isAge = name === 'age' && children?.length === (schema && schema !== 'main' ? 0 : 1)
    if (DATE_FUNCTIONS.has(name) || CLOCK_FUNCTIONS.has(name) || isAge)
      return { call: `${name}()`, isDateOnly: DATE_FUNCTIONS.has(name) }
    // `current_date.year()` has the word in the place of a schema.
    const word = fold(path.length === 1 ? (path[0] ?? '') : (schema ?? ''))
    if (!CLOCK_WORDS.has(word) || columns.some((column) => fold(column) === word)) return undefined
    return { call: word, isDateOnly: DATE_FUNCTIONS.has(word) }
  })
  return uses.find(({ isDateOnly }) => !isDateOnly) ?? uses[0] ?? null
}

/** What, besides the clock, could make the same inputs give other rows. */
export function instability(trees: readonly SyntaxNode[], functions: Functions): string | null {
  const tableFunctions = new Set(findAll(trees, (node) => node.function?.query_location))
  // The parser writes list(x ORDER BY x) as list_sort(list(x)).
  const sorted = new Set(
    findAll(trees, (node) =>
      node.function_name === 'list_sort' ? node.children?.[0]?.order_bys : undefined,
    ),
  )
  const [reason = null] = findAll(trees, (node) => {
    if (node.sample) return 'it takes a sample'
    if (node.ref_type === 'POSITIONAL') return 'a POSITIONAL JOIN depends on the order of rows'
    if (Array.isArray(node.modifiers)) return modifierInstability(node.modifiers as Modifier[])
    if (node.class === 'WINDOW') return windowInstability(node as Expression, functions)
    if (node.class !== 'FUNCTION' || tableFunctions.has(node.query_location ?? -1)) return undefined
    const { function_name: name = '', order_bys: order } = node as Expression
    const kind = functions.get(name)
    if (!kind) return `${name}() may give another result each time`
    const isOrdered = order?.orders.length || (['list', 'array_agg'].includes(name) && sorted.has(order))
    return kind === 'ordered' && !isOrdered ? `${name}() has no ORDER BY` : undefined
  })
  return reason
}

function modifierInstability(modifiers: readonly Modifier[]): string | undefined {
  if (modifiers.some(({ orders }) => orders?.length)) return undefined
  if (modifiers.some(({ type }) => type.startsWith('LIMIT'))) return 'its LIMIT has no ORDER BY'
  return modifiers.some((each) => each.distinct_on_targets?.length)
    ? 'its DISTINCT ON has no ORDER BY'
    : undefined
}

function windowInstability(window: Expression, functions: Functions): string | undefined {
  const { function_name: name = '', orders, arg_orders: ownOrders, start = '', end = '' } = window
  const kind = window.type === 'WINDOW_AGGREGATE' ? functions.get(name) : 'ordered'
  if (!kind) return `${name}() may give another result each time`
  const countsRows = start.endsWith('_ROWS') || end.endsWith('_ROWS')
  const isOrdered = orders?.length || (!countsRows && (kind === 'aggregate' || ownOrders?.length))
  return isOrdered ? undefined : `the window of ${name}() has no ORDER BY`
}

/** Under a collation, values that differ fall into one group. */
export function usesCollation(trees: readonly SyntaxNode[]): boolean {
  return findAll(trees, (node) => node.collation || undefined).length > 0
}
