import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData, Range } from '@shared/contract/charts'
import { memo, useMemo, useState, type ReactNode } from 'react'
import { CartesianGrid, ComposedChart, ResponsiveContainer, Tooltip, XAxis, YAxis } from 'recharts'
import { DragToZoom } from './drag-to-zoom'
import { markersOf } from './markers'
import { marksOf, plotRows, valueAt, valueRange, type Mark, type PlotRow } from './marks'
import { numberTicks } from './number-axis'
import { PlotMark } from './plot-mark'
import { PointTooltip } from './point-tooltip'
import { xAxisLayout } from './x-axis'
import { zoneTicks } from './zone-ticks'
import { ZONE_GUTTER, Zones } from './zones'

const MARGIN = { top: 8, right: 20, bottom: 0, left: 0 }
const TEXT = { fill: 'var(--muted)', fontSize: 11 }
const DIGIT_WIDTH = 7
const PIXELS_PER_Y_TICK = 50

interface Props {
  spec: ChartSpec
  data: ChartData
  /** The range that `data` was read for. */
  range?: Range
  onZoom?: (range: Range) => void
}

/** Draws a chart's data, filling its parent. Knows nothing of requests. */
export function Plot({ spec, data, range, onZoom }: Props): ReactNode {
  const [size, setSize] = useState({ width: 600, height: 240 })
  const layout = useMemo(() => layOut(spec, data, range, size), [spec, data, range, size])
  const { x, margin, yWidth, xHeight } = layout
  return (
    <DragToZoom domain={x.domain} inset={{ ...margin, left: yWidth, bottom: xHeight }} onZoom={onZoom}>
      <Drawing spec={spec} data={data} range={range} layout={layout} onResize={setSize} />
    </DragToZoom>
  )
}

interface Size {
  width: number
  height: number
}

interface Layout {
  rows: PlotRow[]
  marks: Mark[]
  x: ReturnType<typeof xAxisLayout>
  y: ReturnType<typeof numberTicks>
  yTitle: string | undefined
  yWidth: number
  xHeight: number
  margin: typeof MARGIN
}

function layOut(spec: ChartSpec, data: ChartData, range: Range | undefined, size: Size): Layout {
  const rows = plotRows(data)
  const marks = marksOf(spec, data)

  const whole = marks.every(({ fields }) =>
    rows.every((row) => Number.isInteger(valueAt(row, fields[0]) ?? 0)),
  )
  const values = valueRange(spec, rows, marks)
  const y =
    zoneTicks(spec.zones, values) ?? numberTicks(values, Math.max(3, size.height / PIXELS_PER_Y_TICK), whole)
  const yTitle = spec.y_label && spec.unit ? `${spec.y_label} (${spec.unit})` : (spec.y_label ?? spec.unit)
  const yWidth =
    Math.max(...y.values.map((value) => y.label(value).length)) * DIGIT_WIDTH + (yTitle ? 34 : 14)
  const xHeight = spec.x_label ? 40 : 24
  const margin = spec.zones ? { ...MARGIN, right: ZONE_GUTTER } : MARGIN
  const x = xAxisLayout(spec, data, rows, range, size.width - yWidth - margin.right)
  return { rows, marks, x, y, yTitle, yWidth, xHeight, margin }
}

interface DrawingProps extends Omit<Props, 'onZoom'> {
  layout: Layout
  onResize: (size: Size) => void
}

/** Memoised: Recharts would place every point again each time the card changes, as when a zoom begins to load. */
const Drawing = memo(function Drawing({ spec, data, range, layout, onResize }: DrawingProps) {
  const { rows, marks, x, y, yTitle, yWidth, xHeight, margin } = layout
  const [bottom = 0, top = 1] = [y.values[0], y.values.at(-1)]
  return (
    <ResponsiveContainer onResize={(width, height) => onResize({ width, height })}>
      <ComposedChart
        // Recharts holds the hovered point by its index, which after a zoom is another point's.
        key={`${data.grain} ${range?.from} ${range?.to}`}
        data={rows}
        margin={margin}
        stackOffset={spec.type === 'bar' ? 'sign' : 'none'}
        barGap={0}
        aria-label={`${spec.title} chart`}
        className="tabular-nums [&_g]:outline-none [&_svg:not(:focus-visible)]:outline-none"
      >
        <CartesianGrid vertical={false} stroke="var(--border)" />
        {spec.zones && <Zones zones={spec.zones} bottom={bottom} top={top} />}
        <XAxis
          type="number"
          dataKey="x"
          domain={[x.domain.from, x.domain.to]}
          allowDataOverflow
          ticks={x.ticks.values}
          tickFormatter={x.ticks.label}
          tick={TEXT}
          height={xHeight}
          stroke="var(--border-strong)"
          label={spec.x_label && { ...TEXT, value: spec.x_label, position: 'insideBottom' }}
        />
        <YAxis
          domain={[bottom, top]}
          ticks={y.values}
          tickFormatter={y.label}
          interval={0}
          tick={TEXT}
          width={yWidth}
          axisLine={false}
          tickLine={false}
          label={
            yTitle && {
              ...TEXT,
              value: yTitle,
              angle: -90,
              position: 'insideLeft',
              offset: 8,
              textAnchor: 'middle',
            }
          }
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: 'var(--border-strong)' }}
          content={({ active, payload }) => {
            const point = (payload[0]?.payload as PlotRow | undefined)?.point
            return active && point && <PointTooltip spec={spec} data={data} marks={marks} point={point} />
          }}
        />
        {marks.map((mark, index) => (
          <PlotMark
            key={index}
            mark={mark}
            rows={rows}
            stacked={spec.stacked ?? false}
            gaps={data.grain !== null}
            bridged={!spec.zones}
            markers={markersOf(spec, data)}
          />
        ))}
      </ComposedChart>
    </ResponsiveContainer>
  )
})
