import { type Column, isNumeric } from '@shared/columns'
import type { Filter } from '@shared/contract/grid'
import type { Condition, StepValue } from '@shared/wrangler/step-parts'
import type { StepOf } from '@shared/wrangler/step-schema'

const operators = {
  null: 'missing',
  'not-null': 'not_missing',
  contains: 'contains',
  'not-contains': 'not_contains',
  'starts-with': 'starts_with',
  '=': 'equals',
  '!=': 'not_equals',
  '<': 'less_than',
  '<=': 'at_most',
  '>': 'greater_than',
  '>=': 'at_least',
  between: 'between',
} satisfies Record<Exclude<Filter['operator'], 'in' | 'not-in'>, Condition['operator']>

/** The step that keeps the rows of a bar in a column's summary. */
export function filterStep(column: Column, filters: Filter[]): StepOf<'filter'> {
  const typed = (text: string): StepValue =>
    isNumeric(column.kind) && Number.isFinite(Number(text)) && String(Number(text)) === text
      ? Number(text)
      : text
  const conditions = filters.flatMap((filter) =>
    'values' in filter
      ? []
      : {
          column: column.name,
          operator: operators[filter.operator],
          ...('value' in filter && { value: typed(filter.value) }),
          ...('to' in filter && { to: typed(filter.to) }),
        },
  )
  return { op: 'filter', action: 'keep', conditions: conditions as Condition[] }
}
