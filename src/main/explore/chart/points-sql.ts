import {
  defaultAggregate,
  drawsEachRow,
  type Aggregate,
  type ChartSpec,
  type Measure,
} from '@shared/chart-spec'
import { isNumeric, type Cell } from '@shared/columns'
import type { ChartField, Range } from '@shared/contract/charts'
import { TarnError } from '@shared/errors'
import { identifier, literal } from '../../duckdb/quote'
import { cellText } from '../cell-text'
import type { ChartSource } from './chart-source'

export interface PointsSql {
  fields: ChartField[]
  /** A SELECT of `x`, then `f0`, `f1` and so on, one for each field. */
  sql: string
}

/** `turn` orders rows by their x, and then as the table has them. */
const aggregateSql: Record<Aggregate, (value: string) => string> = {
  avg: (value) => `avg(${value})`,
  sum: (value) => `sum(${value})`,
  min: (value) => `min(${value})`,
  max: (value) => `max(${value})`,
  median: (value) => `median(CAST(${value} AS DOUBLE))`,
  first: (value) => `arg_min(${value}, turn)`,
  last: (value) => `arg_max(${value}, turn)`,
  count: (value) => `count(${value})`,
  distinct: (value) => `count(DISTINCT ${value})`,
}

/** Every point of the range, with the series side by side so that they share their x values. */
export function pointsSql(source: ChartSource, spec: ChartSpec, series: Cell[], range?: Range): PointsSql {
  const details = spec.details ?? []
  const inputs = [
    `${source.period(source.x)} AS x`,
    `${spec.series ? cellText(source.column(spec.series)) : 'NULL'} AS series`,
    ...spec.y.map((measure, index) => `${measureInput(source, measure)} AS y${index}`),
    ...details.map((name, index) => `${cellText(source.column(name))} AS d${index}`),
  ]
  if (spec.y.some(({ aggregate }) => aggregate === 'first' || aggregate === 'last')) {
    inputs.push(`(${source.x}, row_number() OVER ()) AS turn`)
  }

  const outputs = [
    ...spec.y.map((measure, index) => {
      const aggregate = measure.aggregate ?? defaultAggregate(spec, index)
      return {
        label: measure.label ?? measure.column ?? 'Rows',
        measure: index,
        value: `y${index}`,
        combined: aggregateSql[aggregate](`y${index}`),
        absent: aggregate === 'count' || aggregate === 'distinct' ? '0' : 'NULL',
      }
    }),
    ...details.map((label, index) => ({
      label,
      measure: null,
      value: `d${index}`,
      combined: `arg_max(d${index}, (y0 IS NOT NULL, y0, d${index}))`,
      absent: 'NULL',
    })),
  ]
  const members = series.map((value) => `series IS NOT DISTINCT FROM ${literal(value)}`)
  const fields = series.flatMap((_, index) => outputs.map((output) => ({ ...output, series: index })))
  const eachRow = drawsEachRow(spec)
  const values = fields.map(({ value, absent, series: place }, index) => {
    const own = `if(${members[place]}, ${value}, NULL)`
    return `${eachRow ? own : `coalesce(any_value(${own}), ${absent})`} AS f${index}`
  })
  const rows = `SELECT ${inputs.join(', ')} ${source.rows(range)}`
  const isShown = members.join(' OR ')
  // Grouping comes first, so that the series are told apart once a group, and not once a row.
  const groups = `SELECT x, series, ${outputs.map(({ combined, value }) => `${combined} AS ${value}`).join(', ')}
    FROM (${rows}) GROUP BY x, series`
  return {
    fields: fields.map(({ label, series: index, measure }) => ({ label, series: index, measure })),
    sql: `SELECT x, ${values.join(', ')}
      FROM ${eachRow ? `(${rows}) WHERE ${isShown}` : `(${groups}) GROUP BY x HAVING bool_or(${isShown})`}`,
  }
}

function measureInput(source: ChartSource, { column: name, aggregate }: Measure): string {
  if (name === undefined) return '1'
  const column = source.column(name)
  const value = identifier(column.name)
  if (aggregate === 'count' || aggregate === 'distinct') return value
  if (!isNumeric(column.kind)) {
    throw new TarnError(`${column.name} is ${column.type}, and a y must be a number.`, {
      hint: 'Choose another column, or give this one the aggregate count or distinct.',
    })
  }
  // One NaN or infinity would swallow every other value of its period.
  return column.kind === 'float' ? `if(isfinite(${value}), ${value}, NULL)` : value
}
