import type { ChartSpec } from '@shared/chart-spec'
import type { Cell } from '@shared/columns'
import type { ChartData, ChartPoint, Range } from '@shared/contract/charts'
import { formatTime } from './time-axis'

const COLOURS = 8

/** One thing that is drawn, with its entry in the legend. */
export interface Mark {
  shape: ChartSpec['type']
  label: string
  colour: string
  /** Indexes of `ChartData.fields`: low and high for a band, else one. */
  fields: number[]
}

/** What Recharts is given. A row without a point breaks the lines at a gap. */
export interface PlotRow {
  x: number
  point?: ChartPoint
}

export function cellLabel(value: Cell | undefined): string {
  return value === '' ? '(empty)' : (value ?? '(null)')
}

export function xLabel({ axis, grain }: ChartData, { x }: ChartPoint): string {
  if (typeof x !== 'number') return cellLabel(x)
  return axis === 'time' ? formatTime(x, grain) : String(x)
}

/** Names the series, the y, or both: whichever tell the fields apart. */
export function fieldLabel({ fields, series }: ChartData, index: number): string {
  const { label = '', series: member = 0, measure } = fields[index] ?? {}
  if (series.length === 0) return label
  const alone = measure === 0 && fields.every((field) => !field.measure)
  return alone ? cellLabel(series[member]) : `${cellLabel(series[member])} · ${label}`
}

export function marksOf({ type, y, marker }: ChartSpec, data: ChartData): Mark[] {
  return data.fields.flatMap(({ series, measure }, index): Mark[] => {
    if (measure === null || (type === 'band' && measure === 1)) return []
    const label = fieldLabel(data, index)
    // The markers have the colours, so their line is plain.
    if (marker) return [{ shape: type, label, colour: 'var(--muted)', fields: [index] }]
    if (type !== 'band')
      return [{ shape: type, label, colour: colour(series * y.length + measure), fields: [index] }]
    // A band shares its colour with its first line.
    const shade = colour(series * Math.max(1, y.length - 2) + Math.max(0, measure - 2))
    if (measure > 1) return [{ shape: 'line', label, colour: shade, fields: [index] }]
    return [
      {
        shape: 'band',
        label: `${label} – ${data.fields[index + 1]?.label}`,
        colour: shade,
        fields: [index, index + 1],
      },
    ]
  })
}

/** Categories are placed at 0, 1, 2 and so on, so that one numeric axis serves every chart. */
export function plotRows({ points }: ChartData): PlotRow[] {
  return points.flatMap((point, index) => {
    const x = typeof point.x === 'number' ? point.x : index
    return point.afterGap ? [{ x: (x + Number(points[index - 1]?.x)) / 2 }, { x, point }] : [{ x, point }]
  })
}

export function valueAt(row: PlotRow | undefined, field: number | undefined): number | null {
  const cell = field === undefined ? null : row?.point?.cells[field]
  return typeof cell === 'string' ? Number(cell) : null
}

/** What the y axis must hold. Bars and areas are read by their size, so they start from zero. */
export function valueRange(spec: ChartSpec, rows: readonly PlotRow[], marks: readonly Mark[]): Range {
  const fields = marks.flatMap((mark) => mark.fields)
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
