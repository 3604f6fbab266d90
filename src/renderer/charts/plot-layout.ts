import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData, Range } from '@shared/contract/charts'
import { formatNumber, formatWith, unitOptions } from '@shared/number-format'
import { cellAt, drawnFields, plotRows, valueAt, valueRange, type Mark, type PlotRow } from './marks'
import { numberTicks } from './number-axis'
import type { Ticks } from './time-axis'
import type { Size } from './use-size'
import { CHARACTER_WIDTH, xAxisLayout, type XAxisLayout } from './x-axis'
import { zoneTicks } from './zone-ticks'
import { ZONE_GUTTER } from './zones'

const DIGIT_WIDTH = 7
const PIXELS_PER_Y_TICK = 50

export interface PlotLayout {
  size: Size
  rows: PlotRow[]
  x: XAxisLayout
  y: Ticks
  yTitle: string | undefined
  yWidth: number
  xHeight: number
  margin: { top: number; right: number; bottom: number; left: number }
  /** Undefined where values are not written on the plot. */
  valueLabel: ((cell: string) => string) | undefined
}

export function layOut(
  spec: ChartSpec,
  data: ChartData,
  marks: readonly Mark[],
  range: Range | undefined,
  size: Size,
): PlotLayout {
  const rows = plotRows(data)
  const whole = marks.every(({ fields }) =>
    rows.every((row) => Number.isInteger(valueAt(row, fields[0]) ?? 0)),
  )
  const values = valueRange(spec, rows, marks)
  // A label hangs under a negative bar.
  if (spec.value_labels && values.from < 0) values.from -= (values.to - values.from) * 0.06
  const y =
    zoneTicks(spec.zones, values) ??
    numberTicks(values, Math.max(3, size.height / PIXELS_PER_Y_TICK), whole, spec.number_format)
  const yTitle = spec.y_label && spec.unit ? `${spec.y_label} (${spec.unit})` : (spec.y_label ?? spec.unit)
  const yWidth =
    Math.max(...y.values.map((value) => y.label(value).length)) * DIGIT_WIDTH + (yTitle ? 34 : 14)
  const margin = { top: spec.value_labels ? 20 : 8, right: spec.zones ? ZONE_GUTTER : 20, bottom: 0, left: 0 }
  const width = size.width - yWidth - margin.right
  const x = xAxisLayout(spec, data, rows, range, { width, height: size.height })
  const xHeight = x.height + (spec.x_label ? 16 : 0)
  const room = width / rows.length / (spec.type === 'bar' && !spec.stacked ? marks.length : 1)
  const valueLabel = spec.value_labels ? fittingLabels(spec, rows, marks, room) : undefined
  return { size, rows, x, y, yTitle, yWidth, xHeight, margin, valueLabel }
}

/** The chart's own format if its labels fit side by side, else a compact one. Labels that overlap would be misread. */
function fittingLabels(
  { number_format: format }: ChartSpec,
  rows: readonly PlotRow[],
  marks: readonly Mark[],
  room: number,
): PlotLayout['valueLabel'] {
  const cells = rows.flatMap((row) => marks.flatMap(drawnFields).flatMap((field) => cellAt(row, field) ?? []))
  const compact = { ...unitOptions(format), notation: 'compact', maximumSignificantDigits: 3 } as const
  return [(cell: string) => formatNumber(cell, format), (cell: string) => formatWith(compact, cell)].find(
    (label) => cells.every((cell) => label(cell).length * CHARACTER_WIDTH <= room),
  )
}
