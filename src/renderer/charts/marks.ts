import { measureLabels } from '@shared/chart-labels'
import type { ChartSpec } from '@shared/chart-spec'
import type { Cell } from '@shared/columns'
import type { ChartData, ChartPoint, Range } from '@shared/contract/charts'
import { valueLabel } from '@shared/value-label'
import { formatTime } from './time-axis'

const COLOURS = 8

/** One thing that is drawn, with its entry in the legend. */
export interface Mark {
  shape: ChartSpec['type']
  label: string
  colour: string
  /** An index of `ChartData.series`. */
  series: number
  /** Indexes of `ChartData.fields`: low and high for a band, else one. */
  fields: number[]
  /** The field of the values that are drawn hollow. */
  hollow?: number
  /** The colours of the bars that have their own. */
  byCategory?: ReadonlyMap<ChartPoint['x'], string>
}

/** What Recharts is given. A row without a point breaks the lines at a gap. */
export interface PlotRow {
  x: number
  point?: ChartPoint
}

export function xLabel({ axis, grain }: ChartData, { x }: ChartPoint): string {
  if (typeof x !== 'number') return valueLabel(x)
  return axis === 'time' ? formatTime(x, grain) : String(x)
}

/** The name of the one y that all the series share, which their own labels then leave out. */
export function sharedMeasure(spec: ChartSpec, { series }: ChartData): string | undefined {
  return series.length > 0 && spec.y.length === 1 ? measureLabels(spec)[0] : undefined
}

/** Names the series, the y, or both: whichever tell the fields apart. */
export function fieldLabel(spec: ChartSpec, data: ChartData, index: number): string {
  const { label = '', series = 0, measure = null } = data.fields[index] ?? {}
  const name = (measure === null ? undefined : measureLabels(spec)[measure]) ?? label
  if (data.series.length === 0) return name
  const member = valueLabel(data.series[series])
  return measure !== null && sharedMeasure(spec, data) ? member : `${member} · ${name}`
}

export function marksOf(spec: ChartSpec, data: ChartData): Mark[] {
  const { type, y, marker } = spec
  return data.fields.flatMap(({ series, measure }, index): Mark[] => {
    if (measure === null || (type === 'band' && measure === 1)) return []
    const hollow = data.fields.findIndex((field) => field.hollow && field.series === series)
    const label = fieldLabel(spec, data, index)
    const mark = { shape: type, label, series, fields: [index], hollow: hollow < 0 ? undefined : hollow }
    // The markers have the colours, so their line is plain.
    if (marker) return [{ ...mark, colour: 'var(--muted)' }]
    const byCategory = new Map(
      spec.categories?.flatMap(({ value, color }) => (color ? [[value, softened(color)]] : [])),
    )
    if (byCategory.size > 0 && y.length === 1 && !spec.series)
      return [{ ...mark, colour: 'var(--muted)', byCategory }]
    if (type !== 'band') return [{ ...mark, colour: colour(series * y.length + measure) }]
    // A band shares its colour with its first line.
    const shade = colour(series * Math.max(1, y.length - 2) + Math.max(0, measure - 2))
    if (measure > 1) return [{ ...mark, shape: 'line', colour: shade }]
    const high = measureLabels(spec)[1]
    return [{ ...mark, label: `${label} – ${high}`, colour: shade, fields: [index, index + 1] }]
  })
}

/** Every field that gives a mark a height. */
export function drawnFields({ fields, hollow }: Mark): number[] {
  return hollow === undefined ? fields : [...fields, hollow]
}

/** Categories are placed at 0, 1, 2 and so on, so that one numeric axis serves every chart. */
export function plotRows({ points }: ChartData): PlotRow[] {
  return points.flatMap((point, index) => {
    const x = point.slot ?? (typeof point.x === 'number' ? point.x : index)
    return point.afterGap ? [{ x: (x + Number(points[index - 1]?.x)) / 2 }, { x, point }] : [{ x, point }]
  })
}

export function cellAt(row: Pick<PlotRow, 'point'> | undefined, field: number | undefined): Cell {
  return (field === undefined ? null : row?.point?.cells[field]) ?? null
}

export function valueAt(row: Pick<PlotRow, 'point'> | undefined, field: number | undefined): number | null {
  const cell = cellAt(row, field)
  return cell === null ? null : Number(cell)
}

/** What the y axis must hold. Bars and areas are read by their size, so they start from zero. */
export function valueRange(spec: ChartSpec, rows: readonly PlotRow[], marks: readonly Mark[]): Range {
  const fields = marks.flatMap(drawnFields)
  const range =
    spec.type === 'bar' || spec.type === 'area' ? { from: 0, to: 0 } : { from: Infinity, to: -Infinity }
  for (const row of rows) {
    const values = fields.flatMap((field) => valueAt(row, field) ?? [])
    const stack = (side: (a: number, b: number) => number): number =>
      values.reduce((sum, value) => sum + side(value, 0), 0)
    const ends = spec.stacked ? [stack(Math.min), stack(Math.max)] : values
    range.from = Math.min(range.from, ...ends)
    range.to = Math.max(range.to, ...ends)
  }
  return Number.isFinite(range.to - range.from) ? range : { from: 0, to: 1 }
}

export function colour(index: number): string {
  return `var(--series-${(index % COLOURS) + 1})`
}

/** A file's colours are often pure ones, which glare when they fill a bar or a day. */
export function softened(pure: string): string {
  return `color-mix(in srgb, ${pure} 72%, #e8e8e8)`
}
