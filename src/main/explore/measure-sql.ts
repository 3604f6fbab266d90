import type { Aggregate } from '@shared/chart-spec'
import { isNumeric, type Column } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { typeInError } from '@shared/type-names'
import { identifier } from '../duckdb/quote'
import { findColumn } from './find-column'
import type { MeasureSql, Relation } from './relation'

/** For `first` and `last`, the caller provides the columns `first_turn` and `last_turn`, which order the rows. */
const aggregateSql: Record<Aggregate, (value: string) => string> = {
  avg: (value) => `avg(${value})`,
  sum: (value) => `sum(${value})`,
  min: (value) => `min(${value})`,
  max: (value) => `max(${value})`,
  median: (value) => `median(CAST(${value} AS DOUBLE))`,
  first: (value) => `arg_min(${value}, first_turn)`,
  last: (value) => `arg_max(${value}, last_turn)`,
  count: (value) => `count(${value})`,
  distinct: (value) => `count(DISTINCT ${value})`,
}

/** Without an aggregate each row is drawn, and nothing is combined. */
export function measureSql(
  relation: Relation,
  table: string,
  aggregate: Aggregate | undefined,
  name?: string,
): MeasureSql {
  const { summary } = relation
  if (summary && aggregate) return summary.measure(aggregate, name)
  const input = name === undefined ? '1' : measureInput(findColumn(relation.columns, name, table), aggregate)
  return { input, combine: aggregateSql[aggregate ?? 'avg'] }
}

function measureInput(column: Column, aggregate: Aggregate | undefined): string {
  const value = identifier(column.name)
  if (aggregate === 'count' || aggregate === 'distinct') return value
  if (!isNumeric(column.kind)) {
    throw new TarnError(`${column.name} is ${typeInError(column.type)}, and a y must be a number.`, {
      hint: 'Choose another column, or give this one the aggregate count or distinct.',
    })
  }
  // One NaN or infinity would swallow every other value of its period.
  return column.kind === 'float' ? `if(isfinite(${value}), ${value}, NULL)` : value
}
