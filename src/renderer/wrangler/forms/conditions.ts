import { type Column, type ColumnKind, isNumeric, isTemporal } from '@shared/columns'
import type { Condition, StepValue } from '@shared/wrangler/step-parts'
import { kindOf, UNSET } from './drafts'
import { listNames, showValue } from './phrases'

type Operator = Condition['operator']

export const operatorLabels: Record<Operator, string> = {
  equals: 'is',
  not_equals: 'is not',
  greater_than: 'is greater than',
  at_least: 'is at least',
  less_than: 'is less than',
  at_most: 'is at most',
  between: 'is between',
  one_of: 'is one of',
  contains: 'contains',
  not_contains: 'does not contain',
  starts_with: 'starts with',
  ends_with: 'ends with',
  matches: 'matches the regex',
  missing: 'is missing',
  not_missing: 'is not missing',
}

const EQUALITY = ['equals', 'not_equals'] as const
const PRESENCE = ['missing', 'not_missing'] as const
const ORDERED = ['greater_than', 'at_least', 'less_than', 'at_most', 'between'] as const
const TEXTUAL = ['contains', 'not_contains', 'starts_with', 'ends_with', 'matches'] as const

export function operatorsFor(kind: ColumnKind = 'text'): Operator[] {
  if (kind === 'boolean') return [...EQUALITY, ...PRESENCE]
  return [...EQUALITY, ...(isNumeric(kind) || isTemporal(kind) ? ORDERED : TEXTUAL), 'one_of', ...PRESENCE]
}

export function isTextual(
  condition: Condition,
): condition is Extract<Condition, { operator: (typeof TEXTUAL)[number] }> {
  return TEXTUAL.some((operator) => operator === condition.operator)
}

export function newCondition(column: string): Condition {
  return { column, operator: 'equals', value: UNSET }
}

/** Keeps the value that was typed, where the new operator takes one. */
export function withOperator(condition: Condition, operator: Operator): Condition {
  const { column } = condition
  const value: StepValue =
    'value' in condition ? condition.value : 'values' in condition ? (condition.values[0] ?? UNSET) : UNSET
  switch (operator) {
    case 'missing':
    case 'not_missing':
      return { column, operator }
    case 'between':
      return { column, operator, value, to: UNSET }
    case 'one_of':
      return { column, operator, values: [value] }
    case 'contains':
    case 'not_contains':
    case 'starts_with':
    case 'ends_with':
    case 'matches':
      return isTextual(condition)
        ? { ...condition, operator }
        : { column, operator, value: Number.isNaN(value) ? '' : String(value) }
    default:
      return { column, operator, value }
  }
}

/** Starts afresh on a column of another kind, which the old value would not suit. */
export function withColumn(condition: Condition, column: string, columns: Column[]): Condition {
  const kind = kindOf(column, columns)
  const before = kindOf(condition.column, columns)
  if (!before || kind === before) return { ...condition, column }
  const fresh = newCondition(column)
  return operatorsFor(kind).includes(condition.operator) ? withOperator(fresh, condition.operator) : fresh
}

export function describeCondition(condition: Condition): string {
  const words = [condition.column, operatorLabels[condition.operator]]
  if ('value' in condition) words.push(showValue(condition.value))
  if ('to' in condition) words.push('and', showValue(condition.to))
  if ('values' in condition) words.push(listNames(condition.values.map(showValue)))
  return words.join(' ')
}
