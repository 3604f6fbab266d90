import { type Column, isNumeric, isTemporal } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { typeInError } from '@shared/type-names'
import type { StepValue } from '@shared/wrangler/step-parts'
import type { StepOf } from '@shared/wrangler/step-schema'
import { DATE_ONLY, WITH_ZONE } from '../explore/grid/filter-value'
import type { StepSql } from './operations/operation'

/** Refuses what DuckDB would let pass with another meaning: a repeated name, or a constant that it would round. */
export function checkColumns(
  { uses, adds = [], keeps = () => true }: StepSql,
  input: readonly Column[],
): void {
  for (const { column: name, needs, values = [] } of uses) {
    const column = requireColumn(input, name)
    if (needs && !needs.kinds.includes(column.kind)) {
      throw new TarnError(
        `${name} is ${typeInError(column.type)}, and this step needs ${needs.description}.`,
        {
          hint: 'Change its type first.',
        },
      )
    }
    for (const value of values) checkValue(column, value)
  }
  const taken = new Set(input.flatMap(({ name }) => (keeps(name) ? [name.toLowerCase()] : [])))
  for (const name of adds) {
    if (taken.has(name.toLowerCase()))
      throw new TarnError(`There is already a column named ${name}.`, {
        hint: 'Choose another name. Names ignore case.',
      })
    taken.add(name.toLowerCase())
  }
}

export function checkJoin(
  { table, keys }: StepOf<'join'>,
  input: readonly Column[],
  other: readonly Column[],
): void {
  const family = ({ kind }: Column): string => (isNumeric(kind) ? 'number' : isTemporal(kind) ? 'time' : kind)
  for (const key of keys) {
    const left = requireColumn(input, key.left)
    const right = requireColumn(other, key.right, ` in ${table}`)
    if (family(left) === family(right)) continue
    throw new TarnError(
      `${left.name} is ${typeInError(left.type)}, but ${table}.${right.name} is ${typeInError(right.type)}.`,
      {
        hint: 'Change its type first.',
      },
    )
  }
}

export function requireColumn(columns: readonly Column[], name: string, where = ' at this step'): Column {
  const column = columns.find((each) => each.name === name)
  if (column) return column
  throw new TarnError(`There is no column named ${name}${where}.`, {
    hint: `Choose from: ${columns.map((each) => each.name).join(', ')}.`,
  })
}

function checkValue(column: Column, value: StepValue): void {
  const hint = misfit(column, value)
  if (hint)
    throw new TarnError(
      `${JSON.stringify(value)} does not suit ${column.name}, which is ${typeInError(column.type)}.`,
      {
        hint,
      },
    )
}

/** What to give instead, or null for a value that the column's type takes exactly. */
function misfit({ kind, type }: Column, value: StepValue): string | null {
  const text = String(value).trim()
  if (isNumeric(kind)) {
    const scale = Number(/,(\d+)\)$/.exec(type)?.[1] ?? 0)
    const fits =
      kind === 'float'
        ? text !== '' && !Number.isNaN(Number(text))
        : new RegExp(String.raw`^[+-]?\d+(\.\d{0,${scale}}0*)?$`).test(text)
    return typeof value === 'number' || fits ? null : 'Give a number that it can hold.'
  }
  if (kind === 'boolean') return /^(true|false)$/i.test(text) ? null : 'Give true or false.'
  if (kind === 'date') return DATE_ONLY.test(text) ? null : 'Give a date such as 2024-03-31.'
  if (kind === 'timestamp')
    return /^\d{4}-/.test(text) && !WITH_ZONE.test(text)
      ? null
      : 'Give a time in UTC, such as 2024-03-31 14:30:00.'
  return typeof value === 'string' ? null : 'Put the value in quotes, or change the type of the column first.'
}
