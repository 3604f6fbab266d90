import { toProblem } from '@shared/errors'
import { internalName } from '@shared/internal-names'
import { sqlTokens } from '@shared/sql-tokens'
import { applyEdits } from '../../duckdb/sql-edits'
import { sqlError } from '../../duckdb/sql-error'
import { columnUse } from '../analysis/column-use'
import type { Binder } from './binder'
import { findMentions, type Mention } from './mentions'
import type { Place } from './place'
import { fateOf, goneNames, hasColumn, type Inputs, isSame, resultShape, type Shape } from './shape'

const COMPARES_ROWS = /^(distinct|union|intersect|except|all)$/i

export const comparesRows = (dropped: string): string =>
  `It compares whole rows, which will no longer hold ${dropped}.`

/**
 * Rewrites a SELECT for its inputs' renames. It does so only in two cases, in which no name can come to mean another
 * column: every mention is qualified by its table, or the old name gives way everywhere to one that occurs nowhere.
 */
export async function renameInSql(
  binder: Binder,
  place: Place,
  sql: string,
  inputs: Inputs,
): Promise<string> {
  const gone = [...inputs.values()].flatMap(goneNames)
  if (gone.length === 0) return sql
  const { tree, readsFiles } = await binder.parse(sql)
  const { takesAll, hasStar } = columnUse([tree])
  let renamed = sql
  for (const name of new Map(gone.map((each) => [each.toLowerCase(), each])).values()) {
    if (takesAll) place.leave(name, 'It takes columns by pattern, by position or as whole rows.')
    else renamed = await renameColumn(binder, place, renamed, { name, inputs, hasStar, readsFiles })
  }
  return renamed
}

/** For a check or a formula on the rows of one table. */
export async function renameInExpression(
  binder: Binder,
  place: Place,
  expression: string,
  shape: Shape,
): Promise<string> {
  const table = internalName('rows')
  const [start, end] = ['SELECT (', `\n) FROM ${table}`]
  const sql = await renameInSql(binder, place, start + expression + end, new Map([[table, shape]]))
  return sql.slice(start.length, -end.length)
}

/** Binds a reader on both sides of the edit, and leaves the place unless its result differs only as its inputs do. */
export async function checkedShape(
  place: Place,
  inputs: Inputs,
  bind: (side: 'before' | 'after') => Promise<Shape['before']>,
): Promise<Shape | null> {
  const before = await bind('before')
  const [column = ''] = [...inputs.values()].flatMap(goneNames)
  if (place.obstacle) return null
  try {
    const shape = resultShape(before, await bind('after'), inputs)
    if (!shape) place.leave(column, 'Its own columns would change in other ways too.')
    return shape
  } catch (error) {
    place.leave(column, `It would fail: ${toProblem(sqlError(error)).message}`)
    return null
  }
}

async function renameColumn(
  binder: Binder,
  place: Place,
  sql: string,
  {
    name,
    inputs,
    hasStar,
    readsFiles,
  }: { name: string; inputs: Inputs; hasStar: boolean; readsFiles: boolean },
): Promise<string> {
  const holders = [...inputs.values()].filter(({ before }) => hasColumn(before, name))
  const ownerOf = ({ table }: Mention): Shape | undefined => inputs.get(table ?? '')
  const mentions = await findMentions(binder, sql, name)
  const references = mentions.filter(({ role }) => role !== 'alias')
  const isQualified = !hasStar && references.every(ownerOf)

  for (const to of new Set(holders.map((shape) => fateOf(shape, name)))) {
    if (to === null && hasStar && sqlTokens(sql).some(({ text }) => COMPARES_ROWS.test(text)))
      place.leave(name, comparesRows(name))
    if (to === null || isSame(to, name)) continue
    const rivals = await findMentions(binder, sql, to)
    const isTaken = isQualified
      ? rivals.some((rival) => !ownerOf(rival) && (rival.role !== 'alias' || references.length > 0))
      : rivals.length > 0 || [...inputs.values()].some(({ before }) => hasColumn(before, to))
    if (isTaken) place.leave(name, `${to} already means something else there.`)
  }
  if (references.length === 0) return sql
  if (references.some(({ role }) => role === 'unclear') || (readsFiles && !isQualified))
    place.leave(name, `Tarn cannot tell which column it means by ${name}.`)

  const edits = []
  for (const mention of isQualified ? references : mentions) {
    const owner = isQualified ? ownerOf(mention) : undefined
    const to = place.follow(name, ...(owner ? [owner] : holders))
    if (to !== name) edits.push({ ...mention, text: await binder.spell(to) })
  }
  return applyEdits(sql, edits)
}
