import type { Aggregate, ChartSpec, Measure } from '@shared/chart-spec'
import { isNumeric, isTemporal, type Column } from '@shared/columns'

// Each edit also mends the settings that it would make invalid, so that the form always holds a chart.

const isCount = (aggregate?: Aggregate): boolean => aggregate === 'count' || aggregate === 'distinct'

export function withType(spec: ChartSpec, type: ChartSpec['type']): ChartSpec {
  const [first = { aggregate: 'count' }] = spec.y
  const { column } = first
  let { y } = spec
  if (type === 'band' && y.length < 2) {
    y = isCount(first.aggregate)
      ? [first, first]
      : [
          { column, aggregate: 'min' },
          { column, aggregate: 'max' },
          { column, aggregate: 'avg' },
        ]
  } else if (spec.type === 'band' && y.every((measure) => measure.column === column)) {
    y = [isCount(first.aggregate) ? first : { column }]
  }
  const stacked = type === 'area' || type === 'bar' ? spec.stacked : undefined
  return { ...spec, type, y, stacked }
}

export function withX(spec: ChartSpec, { name, kind }: Column): ChartSpec {
  return {
    ...spec,
    x: name,
    grain: isTemporal(kind) ? spec.grain : undefined,
    x_label: undefined,
    levels: undefined,
  }
}

/** Without a column, rows are counted. What is not a number can only be counted. */
export function measureOf(column: Column | undefined, previous?: Measure): Measure {
  if (!column) return { aggregate: 'count' }
  const { aggregate } = previous ?? {}
  if (!isNumeric(column.kind)) return { column: column.name, aggregate: 'distinct' }
  return { column: column.name, aggregate: isCount(aggregate) ? undefined : aggregate }
}

/** Drops a marker that no longer fits, and names apart the measures of one column. */
export function tidied(spec: ChartSpec): ChartSpec {
  const y = spec.y.map((measure) => {
    const { column, aggregate, label } = measure
    const shared = spec.y.some((other) => other !== measure && other.column === column)
    return !label && column && aggregate && (shared || isCount(aggregate))
      ? { ...measure, label: `${aggregate} ${column}` }
      : measure
  })
  const keepsMarker = spec.type === 'line' && !spec.series && y.length === 1
  return { ...spec, y, marker: keepsMarker ? spec.marker : undefined }
}

export function titleFor({ x, y, series }: Pick<ChartSpec, 'x' | 'y' | 'series'>): string {
  const measures = new Set(y.map(({ column }) => column ?? 'Rows'))
  return `${[...measures].join(', ')} by ${x}${series ? ` and ${series}` : ''}`
}
