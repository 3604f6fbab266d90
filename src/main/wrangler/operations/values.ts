import { identifier, literal } from '../../duckdb/quote'
import { assign, NUMBER, type Operations, type Requirement, type StepSql, using } from './operation'
import { over, totalOrder, withWholeRow } from './window-sql'

/** DuckDB would make a double of an integer, and lose the last digits of a long one. */
const FRACTION: Requirement = { kinds: ['decimal', 'float'], description: 'a number with a fraction' }

export const valueOperations: Operations<'fill_missing' | 'round' | 'floor' | 'ceiling' | 'min_max_scale'> = {
  fill_missing(step, from) {
    const { column, value = '', order_by: order, partition_by: partition } = step
    const own = identifier(column)
    switch (step.with) {
      case 'value':
        return {
          ...assign(step, `coalesce(${own}, ${literal(value)})`, from),
          uses: [{ column, values: [value] }],
        }
      case 'mean':
      case 'median': {
        const middle = step.with === 'mean' ? `avg(${own})` : `median(CAST(${own} AS DOUBLE))`
        return {
          ...assign(step, `coalesce(${own}, ${middle} ${over(partition)})`, from),
          uses: [{ column, needs: NUMBER }, ...using(partition)],
        }
      }
      case 'previous':
      case 'next': {
        const frame = 'ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW'
        const window = over(partition, totalOrder(order, step.with === 'next'), frame)
        return {
          ...assign(step, `last_value(${own} IGNORE NULLS) ${window}`, withWholeRow(from)),
          uses: [{ column }, ...using(order), ...using(partition)],
        }
      }
    }
  },

  round: (step, from) => compute(step, `round(${identifier(step.column)}, ${step.digits ?? 0})`, from),

  floor: (step, from) => compute(step, `floor(${identifier(step.column)})`, from, FRACTION),

  ceiling: (step, from) => compute(step, `ceil(${identifier(step.column)})`, from, FRACTION),

  min_max_scale(step, from) {
    const { min = 0, max = 1 } = step
    const value = `CAST(${identifier(step.column)} AS DOUBLE)`
    const lowest = `min(${value}) OVER ()`
    const share = `(${value} - ${lowest})\n    / coalesce(nullif(max(${value}) OVER () - ${lowest}, 0), 1)`
    const scaled = `${share} * (${literal(max)} - ${literal(min)}) + ${literal(min)}`
    return compute(step, min === 0 && max === 1 ? share : scaled, from)
  },
}

function compute(
  step: { column: string; as?: string },
  expression: string,
  from: string,
  needs = NUMBER,
): StepSql {
  return { ...assign(step, expression, from), uses: [{ column: step.column, needs }] }
}
