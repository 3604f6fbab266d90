import { measureLabel, titleFor } from '../chart-labels'
import type { ChartSpec } from '../chart-spec'
import type { DashboardEntry, PivotKey, TileData } from '../contract/dashboards'
import { filterCaption } from '../filter'
import { valueLabel } from '../value-label'
import type { PivotGroup, PivotSpec, Tile } from './dashboard-schema'
import { periodAt, spanLabel } from './periods'

export function pivotValueLabels({ values }: Pick<PivotSpec, 'values'>): string[] {
  return values.map((measure) => measureLabel(measure, measure.aggregate ?? 'sum'))
}

export function pivotTitle(spec: Omit<PivotSpec, 'title'>): string {
  const groups = [...spec.rows, ...(spec.columns ? [spec.columns] : [])].map(
    ({ column, grain }) => grain ?? column,
  )
  return `${pivotValueLabels(spec).join(', ')} by ${new Intl.ListFormat('en-GB').format(groups)}`
}

/** A page has one time, so a chart along it is named for its period: "Sum of amount by week". */
export function chartTitle(spec: Omit<ChartSpec, 'title' | 'table'>): string {
  return titleFor({ ...spec, x: spec.grain ?? spec.x })
}

/** The title that says what the tile shows. */
export function defaultTitle({ kpi, chart, pivot }: Tile): string {
  if (kpi) return measureLabel(kpi, kpi.aggregate)
  if (chart) return chartTitle(chart)
  return pivot ? pivotTitle(pivot) : ''
}

export function keyLabel(key: PivotKey, group: PivotGroup | undefined): string {
  return typeof key === 'number' ? spanLabel(periodAt(key, group?.grain ?? 'day')) : valueLabel(key)
}

/** What a reader must be told beside a tile's figures. */
export function tileRemarks({ kpi, pivot }: Tile, { unreached, notes }: TileData): string[] {
  // A chart's caption names its own filters.
  const own = filterCaption((kpi ?? pivot)?.filters)
  return [
    ...(unreached.length > 0
      ? [`Not filtered by ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(unreached)}`]
      : []),
    ...(own ? [own] : []),
    ...notes,
  ]
}

/** A file that cannot be read has only its name. */
export function dashboardTitle({ name, content }: DashboardEntry): string {
  return 'dashboard' in content ? content.dashboard.title : name
}

/** A tile that ignores a filter by design needs none. */
export function needsWarning({ ignore = [] }: Tile, { unreached, notes }: TileData): boolean {
  return notes.length > 0 || unreached.some((column) => !ignore.includes(column))
}
