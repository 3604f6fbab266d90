import { aggregateOf, type Aggregate, type ChartSpec, type Measure } from '@shared/chart-spec'
import { usualAggregate } from '@shared/column-roles'
import { isNumeric, isTemporal, type Column } from '@shared/columns'

// Each edit also mends the settings that it would make invalid, so that the form always holds a chart.

const isCount = (aggregate?: Aggregate): boolean => aggregate === 'count' || aggregate === 'distinct'

/** The values stay what they were: each type has its own default aggregate, so the present ones are written down. */
export function withType(spec: ChartSpec, type: ChartSpec['type'], columns: readonly Column[]): ChartSpec {
  let y = spec.y.map((measure, index): Measure => {
    const aggregate = aggregateOf(spec, index) ?? usualAggregate(measure.column ?? '')
    return { ...measure, aggregate }
  })
  const [first = { aggregate: 'count' }] = y
  const { column } = first
  if (type === 'band' && y.length < 2) {
    y = isCount(first.aggregate)
      ? [first, first]
      : [{ column, aggregate: 'min' }, { column, aggregate: 'max' }, first]
  } else if (spec.type === 'band' && y.every((measure) => measure.column === column)) {
    y = [y[2] ?? first]
  }
  if (type !== 'calendar') return { ...spec, type, y }
  const times = columns.filter(({ kind }) => isTemporal(kind)).map(({ name }) => name)
  const x = times.includes(spec.x) ? spec.x : (times[0] ?? spec.x)
  return { ...spec, type, x, y: y.slice(0, 1), grain: 'day', series: undefined, levels: undefined }
}

export function withX(spec: ChartSpec, { name, kind }: Column): ChartSpec {
  return {
    ...spec,
    x: name,
    grain: isTemporal(kind) ? spec.grain : undefined,
    // Times and numbers have an order of their own.
    ...((isTemporal(kind) || isNumeric(kind)) && { sort: undefined, top: undefined }),
    categories: undefined,
    x_label: undefined,
    levels: undefined,
  }
}

/** Without a column, rows are counted. What is not a number can only be counted. */
export function measureOf(column: Column | undefined, previous?: Measure): Measure {
  if (!column) return { aggregate: 'count' }
  if (!isNumeric(column.kind)) return { column: column.name, aggregate: 'distinct' }
  const aggregate = isCount(previous?.aggregate) ? usualAggregate(column.name) : previous?.aggregate
  return { column: column.name, aggregate }
}

/** Which of the optional settings apply to a chart as it stands. */
export function offeredSettings({
  type,
  y,
  series,
  grain,
  stacked,
}: ChartSpec): Record<
  'stacked' | 'sort' | 'skip_gaps' | 'rebase' | 'value_labels' | 'marker' | 'hollow',
  boolean
> {
  const isStackable = type === 'area' || type === 'bar'
  return {
    stacked: isStackable,
    sort: type === 'bar' && !grain,
    skip_gaps: grain !== undefined && type !== 'calendar',
    rebase: type === 'line',
    value_labels: type !== 'calendar',
    marker: type === 'line' && !series && y.length === 1,
    hollow: y.length === 1 && !(isStackable && stacked),
  }
}

/** Drops the settings that do not apply. The draft keeps them, for when they do again. */
export function tidied(spec: ChartSpec): ChartSpec {
  const offered = offeredSettings(spec)
  const unused = Object.entries(offered).flatMap(([key, applies]) =>
    applies ? [] : [[key, undefined] as const],
  )
  const tidy = {
    ...spec,
    ...Object.fromEntries(unused),
    ...(!offered.sort && { top: undefined, categories: undefined }),
  }
  return tidy.rebase ? { ...tidy, hollow: undefined } : tidy
}
