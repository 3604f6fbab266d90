import type { Condition } from '@shared/wrangler/step-parts'
import { identifier, literal } from '../../duckdb/quote'
import type { ColumnUse } from './operation'
import { asText, exactPattern } from './text-sql'

const COMPARISONS = {
  equals: '=',
  not_equals: 'IS DISTINCT FROM',
  less_than: '<',
  at_most: '<=',
  greater_than: '>',
  at_least: '>=',
}

export function conditionsSql({
  conditions,
  match,
}: {
  conditions: Condition[]
  match?: 'all' | 'any'
}): string {
  return conditions.map(conditionSql).join(match === 'any' ? ' OR ' : ' AND ')
}

export function conditionUse(condition: Condition): ColumnUse {
  const { column } = condition
  if (condition.operator === 'between') return { column, values: [condition.value, condition.to] }
  if (condition.operator === 'one_of') return { column, values: condition.values }
  return 'value' in condition && condition.operator in COMPARISONS
    ? { column, values: [condition.value] }
    : { column }
}

function conditionSql(condition: Condition): string {
  const column = identifier(condition.column)
  const search = (pattern: string, ignoreCase?: boolean): string =>
    `regexp_matches(${asText(condition.column)}, ${literal(ignoreCase ? `(?i)${pattern}` : pattern)})`

  switch (condition.operator) {
    case 'missing':
      return `${column} IS NULL`
    case 'not_missing':
      return `${column} IS NOT NULL`
    case 'between':
      return `${column} BETWEEN ${literal(condition.value)} AND ${literal(condition.to)}`
    case 'one_of':
      return `${column} IN (${condition.values.map(literal).join(', ')})`
    case 'contains':
      return search(exactPattern(condition.value), condition.ignore_case)
    case 'not_contains':
      return `${search(exactPattern(condition.value), condition.ignore_case)} IS NOT TRUE`
    case 'starts_with':
      return search(`^${exactPattern(condition.value)}`, condition.ignore_case)
    case 'ends_with':
      return search(`${exactPattern(condition.value)}\\z`, condition.ignore_case)
    case 'matches':
      return search(condition.value, condition.ignore_case)
    default:
      return `${column} ${COMPARISONS[condition.operator]} ${literal(condition.value)}`
  }
}
