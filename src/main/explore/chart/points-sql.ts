import { aggregateOf, drawsEachRow, type ChartSpec } from '@shared/chart-spec'
import { type Cell } from '@shared/columns'
import type { ChartField, Range } from '@shared/contract/charts'
import { identifier, literal } from '../../duckdb/quote'
import { cellText } from '../cell-text'
import { measureSql } from '../measure-sql'
import type { ChartSource } from './chart-source'

export interface PointsSql {
  fields: ChartField[]
  /** A SELECT of `x`, then `f0`, `f1` and so on, one for each field. */
  sql: string
}

/** One value of each point, before the series are set side by side. */
interface Output extends Omit<ChartField, 'series'> {
  /** Its name among the inputs and among the groups. */
  value: string
  combined: string
  /** For a series with no rows at an x. */
  absent: string
}

/** Every point of the range, with the series side by side so that they share their x values. */
export function pointsSql(source: ChartSource, spec: ChartSpec, series: Cell[], range?: Range): PointsSql {
  const inputs = [
    `${source.period(source.x)} AS x`,
    `${spec.series ? cellText(source.column(spec.series)) : 'NULL'} AS series`,
  ]
  if (spec.y.some(({ aggregate }) => aggregate === 'first' || aggregate === 'last')) {
    // Where the clocks go back, their reading does not give the order.
    inputs.push(
      ...['first_turn', 'last_turn'].map(
        (name) =>
          `(${source.zone ? identifier(source.xColumn.name) : source.x}, row_number() OVER ()) AS ${name}`,
      ),
    )
  }
  const outputs = spec.y.map(({ column, label }, index): Output => {
    const aggregate = aggregateOf(spec, index)
    const { input, combine } = measureSql(source.relation, source.table, aggregate, column)
    const value = `y${index}`
    inputs.push(`${input} AS ${value}`)
    const absent = aggregate === 'count' || aggregate === 'distinct' ? '0' : 'NULL'
    return { label: label ?? column ?? 'Rows', measure: index, value, combined: combine(value), absent }
  })
  for (const [index, label] of (spec.details ?? []).entries()) {
    const value = `d${index}`
    inputs.push(`${cellText(source.column(label))} AS ${value}`)
    const combined = `arg_max(${value}, (y0 IS NOT NULL, y0, ${value}))`
    outputs.push({ label, measure: null, value, combined, absent: 'NULL' })
  }

  const eachRow = drawsEachRow(spec)
  const shown: Record<string, string> = {}
  if (spec.hollow) {
    const { name, kind } = source.column(spec.hollow.column)
    const isFlag = kind === 'boolean'
    const { input, combine } = isFlag
      ? { input: identifier(name), combine: (value: string) => `bool_or(${value})` }
      : measureSql(source.relation, source.table, aggregateOf(spec, 0), name)
    inputs.push(`${input} AS h`)
    const { label } = spec.hollow
    outputs.push({ label, measure: null, hollow: true, value: 'h', combined: combine('h'), absent: 'NULL' })
    // A point is drawn either solid or hollow, so only one of the two fields holds its value.
    Object.assign(
      shown,
      isFlag ? { y0: 'if(h, NULL, y0)', h: 'if(h, y0, NULL)' } : { h: 'if(y0 IS NULL, h, NULL)' },
    )
  }

  const members = series.map((value) => `series IS NOT DISTINCT FROM ${literal(value)}`)
  const fields = series.flatMap((_, index) => outputs.map((output) => ({ ...output, series: index })))
  const values = fields.map(({ value, absent, series: place }, index) => {
    const own = `if(${members[place]}, ${shown[value] ?? value}, NULL)`
    return `${eachRow ? own : `coalesce(any_value(${own}), ${absent})`} AS f${index}`
  })
  const rows = `(SELECT ${inputs.join(', ')} ${source.rows(range)})`
  const isShown = members.join(' OR ')
  // Grouping comes first, so that the series are told apart once a group, and not once a row.
  const groups = `SELECT x, series, ${outputs.map(({ combined, value }) => `${combined} AS ${value}`).join(', ')}
    FROM ${rows} GROUP BY x, series`
  return {
    fields: fields.map(({ label, series, measure, hollow }) => ({
      label,
      series,
      measure,
      ...(hollow && { hollow }),
    })),
    sql: `SELECT x, ${values.join(', ')}
      FROM ${eachRow ? `${rows} WHERE ${isShown}` : `(${groups}) GROUP BY x HAVING bool_or(${isShown})`}`,
  }
}
