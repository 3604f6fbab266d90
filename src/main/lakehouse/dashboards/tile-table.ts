import { measureLabel, measureLabels } from '@shared/chart-labels'
import type { ChartSpec } from '@shared/chart-spec'
import type { Cell } from '@shared/columns'
import type { ChartData } from '@shared/contract/charts'
import type { KpiData, PivotData, TileData } from '@shared/contract/dashboards'
import type { KpiSpec, PivotSpec, Tile } from '@shared/dashboard/dashboard-schema'
import { spanLabel, timeText } from '@shared/dashboard/periods'
import { keyLabel, pivotValueLabels } from '@shared/dashboard/tile-labels'
import { filterCaption } from '@shared/filter'
import { withoutNoise } from '@shared/number-format'
import { valueLabel } from '@shared/value-label'

const figure = (cell: Cell): string => withoutNoise(cell ?? '')

/** A tile's exact values as rows of text, after a row of headings. */
export function tileTable({ kpi, chart, pivot }: Tile, data: TileData): string[][] {
  if (kpi && data.kpi) return kpiTable(kpi, data.kpi)
  if (chart && data.chart) return chartTable(chart, data.chart)
  return pivot && data.pivot ? pivotTable(pivot, data.pivot) : []
}

/** What a chart's caption says about the rows that its values leave out. */
export function chartRemarks({ chart }: Tile, data: ChartData | undefined): string[] {
  if (!chart || !data) return []
  const { choices, pick, points, totalPoints, omitted, warnings } = data
  return [
    chart.picker && choices.length > 1 && `${chart.picker}: ${valueLabel(pick)}`,
    filterCaption(chart.filters),
    chart.rebase && `Each line's first value = ${chart.rebase}`,
    points.length < totalPoints && `${points.length} of ${totalPoints} points`,
    omitted.series > 0 && `${omitted.series} rarer series not shown`,
    ...warnings,
  ].filter((remark) => typeof remark === 'string')
}

function kpiTable(spec: KpiSpec, { value, trend, change }: KpiData): string[][] {
  const compared = change && 'current' in change ? [change.current, change.previous] : []
  return [
    ['Period', measureLabel(spec, spec.aggregate)],
    ['All', figure(value)],
    ...compared.map((period) => [`${spanLabel(period.span)} (compared)`, figure(period.value)]),
    ...trend.map((period) => [
      spanLabel(period.span) + (period.isPartial ? ' (partial)' : ''),
      figure(period.value),
    ]),
  ]
}

function chartTable(spec: ChartSpec, { axis, xColumn, fields, series, points }: ChartData): string[][] {
  const labels = measureLabels(spec)
  const headings = fields.map(({ label, measure, series: member }) => {
    const name = measure === null ? label : (labels[measure] ?? label)
    return series.length > 0 ? `${valueLabel(series[member] ?? null)} · ${name}` : name
  })
  const xText = (x: ChartData['points'][number]['x']): string =>
    typeof x !== 'number' ? valueLabel(x) : axis === 'time' ? timeText(x).replace(' 00:00:00', '') : String(x)
  return [[xColumn.name, ...headings], ...points.map(({ x, cells }) => [xText(x), ...cells.map(figure)])]
}

function pivotTable(spec: PivotSpec, { columns, rows }: PivotData): string[][] {
  const across = [
    ...columns.map((key) => keyLabel(key, spec.columns)),
    ...(spec.columns && spec.totals === false ? [] : ['Total']),
  ]
  const headings = across.flatMap((heading) =>
    pivotValueLabels(spec).map((label) => (spec.columns ? `${heading} · ${label}` : label)),
  )
  return [
    [...spec.rows.map(({ column }) => column), ...headings],
    ...(spec.totals === false ? rows.slice(0, -1) : rows).map(({ keys, cells }) => [
      ...spec.rows.map((group, level) =>
        level < keys.length ? keyLabel(keys[level] ?? null, group) : 'Total',
      ),
      ...cells.slice(0, across.length).flat().map(figure),
    ]),
  ]
}
