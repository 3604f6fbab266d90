import { aggregateOf, type Aggregate, type ChartSpec, type Measure } from './chart-spec'

export const aggregateLabels: Record<Aggregate, string> = {
  avg: 'Average',
  sum: 'Sum',
  min: 'Minimum',
  max: 'Maximum',
  median: 'Median',
  first: 'First',
  last: 'Last',
  count: 'Count',
  distinct: 'Distinct',
}

/** The measure's own label, or else one that says how its rows were combined: "Sum of amount". */
export function measureLabel({ column, label }: Measure, aggregate: Aggregate | undefined): string {
  if (label !== undefined) return label
  if (column === undefined) return 'Count of rows'
  if (aggregate === undefined) return column
  if (aggregate === 'distinct') return `Distinct count of ${column}`
  return `${aggregateLabels[aggregate]}${aggregate === 'sum' || aggregate === 'count' ? ' of' : ''} ${column}`
}

type Settings = Omit<ChartSpec, 'title' | 'table'>

export function measureLabels(spec: Settings): string[] {
  return spec.y.map((measure, index) => measureLabel(measure, aggregateOf(spec, index)))
}

/** Such as "Sum of amount by shop". */
export function titleFor(spec: Settings): string {
  const { type, x, y, series } = spec
  const column = y[0]?.column
  const isRange = type === 'band' && column !== undefined && y.every((measure) => measure.column === column)
  const what = isRange ? `Range of ${column}` : [...new Set(measureLabels(spec))].join(', ')
  return `${what} by ${x}${series ? ` and ${series}` : ''}`
}
