import { identifier, literal } from '../../duckdb/quote'
import { assign, NUMBER, type Operations, TIME, using } from './operation'
import { over, totalOrder, withWholeRow } from './window-sql'

const MICROSECONDS = {
  nanoseconds: 0.001,
  microseconds: 1,
  milliseconds: 1000,
  seconds: 1_000_000,
  minutes: 60_000_000,
  hours: 3_600_000_000,
  days: 86_400_000_000,
}

const PART_FUNCTIONS: Partial<Record<string, string>> = {
  week: 'weekofyear',
  day_of_week: 'isodow',
  day_of_year: 'dayofyear',
}

export const timeOperations: Operations<
  'date_part' | 'truncate_date' | 'epoch_to_timestamp' | 'rolling_window'
> = {
  date_part(step, from) {
    const { column, part } = step
    const expression =
      part === 'date'
        ? `CAST(${identifier(column)} AS DATE)`
        : `CAST(${PART_FUNCTIONS[part] ?? part}(${identifier(column)}) AS INTEGER)`
    return { ...assign(step, expression, from), uses: [{ column, needs: TIME }] }
  },

  truncate_date: (step, from) => ({
    ...assign(step, `date_trunc(${literal(step.unit)}, ${identifier(step.column)})`, from),
    uses: [{ column: step.column, needs: TIME }],
  }),

  epoch_to_timestamp(step, from) {
    // A double has too few digits for nanoseconds.
    const microseconds = `CAST(${identifier(step.column)} AS DECIMAL(28, 6)) * ${MICROSECONDS[step.unit]}`
    return {
      ...assign(step, `make_timestamp(CAST(floor(${microseconds}) AS BIGINT))`, from),
      uses: [{ column: step.column, needs: NUMBER }],
    }
  },

  rolling_window(step, from) {
    const { column, function: name, size, unit = 'rows', order_by: order, partition_by: partition } = step
    const call = `${name === 'mean' ? 'avg' : name}(${identifier(column)})`
    const needs = name === 'mean' || name === 'sum' ? NUMBER : undefined
    const uses = [{ column, needs }, ...using(order), ...using(partition)]
    if (unit === 'rows') {
      const window = over(partition, totalOrder(order), `ROWS BETWEEN ${size - 1} PRECEDING AND CURRENT ROW`)
      return { ...assign(step, `${call} ${window}`, withWholeRow(from)), uses }
    }
    const [time = ''] = order
    // A frame includes both of its ends, and 24 hours of hourly rows should be 24 rows.
    const span = BigInt(size) * BigInt(MICROSECONDS[unit]) - 1n
    const window = over(
      partition,
      `ORDER BY CAST(${identifier(time)} AS TIMESTAMP)`,
      `RANGE BETWEEN INTERVAL '${span} microseconds' PRECEDING AND CURRENT ROW`,
    )
    return { ...assign(step, `${call} ${window}`, from), uses: [...uses, { column: time, needs: TIME }] }
  },
}
