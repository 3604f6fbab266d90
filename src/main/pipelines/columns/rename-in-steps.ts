import { internalName } from '@shared/internal-names'
import type { Recipe, Step, StepOf } from '@shared/wrangler/step-schema'
import { checkUserSql } from '../../wrangler/check-user-sql'
import { isEnabled } from '../../wrangler/compile-steps'
import { PREVIOUS } from '../../wrangler/operations/columns'
import { tableKey } from '../definition/pipeline'
import type { Binder } from './binder'
import type { Place } from './place'
import { checkedShape, comparesRows, renameInExpression, renameInSql } from './rename-in-sql'
import { fateOf, goneNames, hasColumn, type Inputs, type Shape, unchanged } from './shape'

const ROWS = internalName('rows')
const COLUMN_KEYS = [
  'column',
  'columns',
  'by',
  'order_by',
  'partition_by',
  'names_from',
  'conditions',
  'aggregates',
]

/** Rewrites steps for their inputs' renames, one at a time, so that a rename ends where a step replaces its column. */
export async function renameInSteps(
  binder: Binder,
  place: Place,
  { from, steps }: Recipe,
  inputs: Inputs,
): Promise<{ steps: Step[]; shape: Shape | null }> {
  const shapeOf = (table: string): Shape => inputs.get(tableKey(table)) ?? unchanged([])
  const renamed: Step[] = []
  let rows = shapeOf(from)
  for (const old of steps) {
    const step = structuredClone(old)
    renamed.push(step)
    if (!isEnabled(step)) {
      // It gives no rows, so a column that is dropped is no obstacle until it is switched on.
      const kept = rows.before.filter(({ name }) => fateOf(rows, name) !== null)
      renameFields(place, step, { ...rows, before: kept }, unchanged([]))
      continue
    }
    const tables = await checkUserSql(step, (sql) => binder.parse(sql))
    const others = tables.map((table) => [tableKey(table), shapeOf(table)] as const)
    renameFields(place, step, rows, 'table' in step ? shapeOf(step.table) : unchanged([]))
    if ('expression' in step) step.expression = await renameInExpression(binder, place, step.expression, rows)
    if ('sql' in step)
      step.sql = await renameInSql(binder, place, step.sql, new Map([[PREVIOUS, rows], ...others]))

    const read = new Map([[ROWS, rows], ...others])
    const next = await checkedShape(place, read, (side) =>
      binder.stepColumns({ from: ROWS, steps: [side === 'before' ? old : step] }, read, side),
    )
    if (!next) return { steps, shape: null }
    rows = next
  }
  return { steps: renamed, shape: rows }
}

/** `other` is the table that a join or a union reads. */
function renameFields(place: Place, step: Step, rows: Shape, other: Shape): void {
  if ((step.op === 'drop_duplicates' && !step.columns) || (step.op === 'union' && step.distinct)) {
    for (const name of goneNames(rows)) if (fateOf(rows, name) === null) place.leave(name, comparesRows(name))
  }
  switch (step.op) {
    case 'join':
      return renameInJoin(place, step, rows, other)
    case 'union':
      return checkUnion(place, rows, other)
    case 'unpivot':
      for (const name of step.columns)
        if (fateOf(rows, name) !== name) place.leave(name, `Unpivot writes the name ${name} into its rows.`)
      return
    case 'one_hot':
    case 'multi_label':
      // The new columns keep their names.
      if (fateOf(rows, step.column) !== step.column) step.prefix ??= `${step.column}_`
      break
    case 'formula':
      if (step.replace) step.as = place.follow(step.as, rows)
      break
    case 'conditional':
      for (const each of step.cases) place.followKeys(each, ['conditions'], rows)
      // Text here is a constant, and only a map names a column.
      for (const outcome of [...step.cases.map(({ then }) => then), step.otherwise])
        place.followKeys(outcome, ['column'], rows)
      break
    default:
  }
  place.followKeys(step, COLUMN_KEYS, rows)
}

function renameInJoin(
  place: Place,
  { keys, columns, kind }: StepOf<'join'>,
  rows: Shape,
  other: Shape,
): void {
  for (const key of keys) {
    key.left = place.follow(key.left, rows)
    key.right = place.follow(key.right, other)
  }
  for (const brought of kind === 'semi' || kind === 'anti' ? [] : columns) {
    const name = place.follow(brought.column, other)
    if (name !== brought.column) Object.assign(brought, { column: name, as: brought.as ?? brought.column })
  }
}

/** A union matches by name, so it would split a column that is renamed on one side, and say nothing. */
function checkUnion(place: Place, ...sides: Shape[]): void {
  for (const side of sides) {
    for (const name of goneNames(side)) {
      const to = fateOf(side, name)
      const splits = sides.some((other) => hasColumn(other.before, name) && fateOf(other, name) !== to)
      const merges = sides.some(
        (other) => to && hasColumn(other.before, to) && !hasColumn(other.before, name),
      )
      if (splits || merges)
        place.leave(name, 'Its union matches columns by name, and would pair them otherwise.')
    }
  }
}
