import type { Column } from '@shared/columns'
import { sqlTokens, unquote } from '@shared/sql-tokens'
import type { Step } from '@shared/wrangler/step-schema'
import type { SyntaxNode } from '../../duckdb/syntax-tree'
import { isEnabled } from '../../wrangler/compile-steps'
import type { TableNode } from '../definition/pipeline'
import { canonical } from './mentions'
import { goneNames, hasColumn, isSame, type Shape } from './shape'

export interface EditedShape extends Shape {
  /**
   * The renames in which a name passes from one column to another. Only the user knows which of the two its readers
   * mean, so the shape shows these columns as dropped: their readers are named, and never rewritten.
   */
  reuses: ReadonlyMap<string, string>
}

/** A column counts as renamed only if one new column is made in the same way. Any other that goes is dropped. */
export function editedShape(
  old: TableNode,
  edited: TableNode,
  before: Column[],
  after: Column[],
): EditedShape {
  const renames = new Map<string, string>()
  const shape = { before, after, renames }
  const added = goneNames({ ...shape, before: after, after: before })
  for (const from of goneNames(shape)) {
    const [to, ...others] = added.filter(
      (name) =>
        ![...renames.values()].includes(name) &&
        (originOf(old, from) === originOf(edited, name) || differsOnlyIn(old, edited, from, name)),
    )
    if (to !== undefined && others.length === 0) renames.set(from, to)
  }
  const reuses = findReuses(old, edited, shape)
  return { before, after: after.filter(({ name }) => !reuses.has(name)), renames, reuses }
}

function findReuses(
  old: TableNode,
  edited: TableNode,
  { before, after, renames }: Shape,
): Map<string, string> {
  const isKept = (name: string): boolean =>
    hasColumn(before, name) && hasColumn(after, name) && originOf(old, name) === originOf(edited, name)
  const changed = after.filter(({ name }) => !isKept(name))
  const reuses = new Map<string, string>()
  for (const { name } of before.filter((column) => !isKept(column.name) && !renames.has(column.name))) {
    const to = changed.find((column) => originOf(edited, column.name) === originOf(old, name))?.name
    if (to !== undefined && (hasColumn(after, name) || hasColumn(before, to))) reuses.set(name, to)
  }
  return reuses
}

function originOf({ spec, query }: TableNode, name: string): string {
  return spec.from === undefined ? originInSelect(query.tree, name) : originInSteps(spec.steps ?? [], name)
}

/** The input's column, or the part of a step, that the column comes from. */
function originInSteps(steps: readonly Step[], column: string): string {
  let name = column
  for (const step of steps.filter(isEnabled).reverse()) {
    const parts = [step, ...(step.op === 'group' ? step.aggregates : step.op === 'join' ? step.columns : [])]
    const maker = parts.find(
      (part) => ('as' in part ? part.as : 'op' in part ? undefined : part.column) === name,
    )
    if (!maker || (step.op === 'formula' && step.replace)) continue
    if (step.op === 'rename_column') name = step.column
    else return JSON.stringify(['table' in step && step.table, Object.entries({ ...maker, as: null }).sort()])
  }
  return name
}

/** The expression that the outermost SELECT gives for the column. */
function originInSelect({ node }: SyntaxNode, name: string): string {
  let select = node
  while (select?.left) select = select.left as SyntaxNode
  const reference = (column: string): string => column.toLowerCase()
  for (const item of (select?.select_list ?? []) as SyntaxNode[]) {
    const path = item.column_names as string[] | undefined
    if (isSame((item.alias as string) || (path?.at(-1) ?? ''), name))
      return path ? reference(path.join('.')) : canonical({ ...item, alias: '' })
    const renamed = (item.rename_list ?? []) as { key: { column: string }; value: string }[]
    const source = renamed.find(({ value }) => isSame(value, name))
    if (source) return reference(source.key.column)
  }
  return reference(name)
}

/** For an alias that is given in a CTE, and renamed there and wherever it is used. */
function differsOnlyIn(old: TableNode, edited: TableNode, from: string, to: string): boolean {
  const [was = [], is = []] = [old, edited].map(({ query }) =>
    sqlTokens(query.sql).map(({ text }) => unquote(text)),
  )
  const isRenamed = (word: string, index: number): boolean => isSame(word, from) && is[index] === to
  return (
    was.length === is.length &&
    was.every((word, index) => word === is[index] || isRenamed(word, index)) &&
    // Without an alias, the edit would be a choice of another column.
    was.some((word, index) => isRenamed(word, index) && isSame(was[index - 1] ?? '', 'as'))
  )
}
