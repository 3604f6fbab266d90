import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData, ChartPoint, Range } from '@shared/contract/charts'
import { memo, useEffect, useMemo, useRef, type KeyboardEvent, type ReactNode, type RefObject } from 'react'
import { CartesianGrid, ComposedChart, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts'
import { markersOf } from './markers'
import type { Mark, PlotRow } from './marks'
import { layOut, type PlotLayout } from './plot-layout'
import { PlotMark } from './plot-mark'
import { PlotPointer } from './plot-pointer'
import { PointTooltip } from './point-tooltip'
import type { ChartSelection, Interaction } from './selection'
import { useSize } from './use-size'
import { mapRange, xScaleOf } from './x-scale'
import { Zones } from './zones'

const TEXT = { fill: 'var(--muted)', fontSize: 11 }

interface Props {
  spec: ChartSpec
  data: ChartData
  marks: readonly Mark[]
  /** The range that `data` was read for. */
  range?: Range
}

/** Draws marks against two axes, filling its parent. */
export function Plot({
  spec,
  data,
  marks,
  range,
  selection,
  onMarkClick,
  onBrush,
}: Props & Interaction): ReactNode {
  const [frame, size] = useSize()
  const layout = useMemo(
    () => size && layOut(spec, data, marks, range, size),
    [spec, data, marks, range, size],
  )
  const activeRef = useRef<ChartPoint>(undefined)
  const scale = useMemo(() => xScaleOf(data), [data])

  // Bars show which of them are selected by their own shade.
  const points = spec.type === 'bar' ? [] : (layout?.rows ?? [])
  const selected = [
    ...(selection?.range ? [mapRange(selection.range, scale.toPlot)] : []),
    ...points.flatMap(({ x, point }) =>
      point && selection?.xs?.includes(point.x) ? { from: x, to: x } : [],
    ),
  ]

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !onMarkClick || !activeRef.current) return
    // Recharts would close the tooltip.
    event.stopPropagation()
    onMarkClick({ x: activeRef.current.x }, event)
  }

  return (
    <div ref={frame} className="h-full" onKeyDownCapture={onKeyDown}>
      {layout && (
        <PlotPointer
          domain={layout.x.domain}
          inset={{ ...layout.margin, left: layout.yWidth, bottom: layout.xHeight }}
          selected={selected}
          onDrag={
            onBrush && data.axis !== 'category'
              ? (drag) => onBrush(mapRange(drag, scale.fromPlot))
              : undefined
          }
          onClick={
            onMarkClick &&
            ((position, series, event) => {
              const point = nearest(layout.rows, position)
              const member = series === undefined ? undefined : data.series[series]
              if (point) onMarkClick({ x: point.x, ...(member !== undefined && { series: member }) }, event)
            })
          }
        >
          <Drawing {...{ spec, data, marks, range, layout, selection, activeRef }} />
        </PlotPointer>
      )}
    </div>
  )
}

function nearest(rows: readonly PlotRow[], position: number): ChartPoint | undefined {
  const distance = ({ x }: PlotRow): number => Math.abs(x - position)
  return rows.filter(({ point }) => point).sort((a, b) => distance(a) - distance(b))[0]?.point
}

interface DrawingProps extends Props {
  layout: PlotLayout
  selection: ChartSelection | undefined
  /** Set to the point that has the tooltip. */
  activeRef: RefObject<ChartPoint | undefined>
}

/** Memoised: Recharts would place every point again each time the card changes, as when a zoom begins to load. */
const Drawing = memo(function Drawing({
  spec,
  data,
  marks,
  range,
  layout,
  selection,
  activeRef,
}: DrawingProps) {
  const { size, rows, x, y, yTitle, yWidth, xHeight, margin } = layout
  const [bottom = 0, top = 1] = [y.values[0], y.values.at(-1)]
  const markers = markersOf(spec, data)
  const baseline = spec.rebase ?? 0
  return (
    <ComposedChart
      // Recharts holds the hovered point by its index, which after a zoom is another point's. It also stacks
      // marks in the order in which they appeared, and one that was hidden should return to its place.
      key={JSON.stringify([data.grain, range, marks.map(({ label }) => label)])}
      {...size}
      data={rows}
      margin={margin}
      stackOffset={spec.type === 'bar' ? 'sign' : 'none'}
      barGap={0}
      aria-label={`${spec.title} chart`}
      className="tabular-nums [&_g]:outline-none [&_svg:not(:focus-visible)]:outline-none"
    >
      <CartesianGrid vertical={false} stroke="var(--border)" horizontalValues={y.values} />
      {spec.zones && <Zones zones={spec.zones} bottom={bottom} top={top} />}
      {bottom < baseline && baseline < top && <ReferenceLine y={baseline} stroke="var(--border-strong)" />}
      <XAxis
        type="number"
        dataKey="x"
        domain={[x.domain.from, x.domain.to]}
        ticks={x.ticks.values}
        tickFormatter={x.ticks.label}
        // The layout has spaced the ticks, so Recharts need not measure each label in the page.
        interval={0}
        tick={x.isSlanted ? { ...TEXT, angle: -40, textAnchor: 'end' } : TEXT}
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
        filterNull={false}
        cursor={{ stroke: 'var(--border-strong)' }}
        wrapperStyle={{ zIndex: 10 }}
        content={({ active, payload }) => {
          const point = (payload[0]?.payload as PlotRow | undefined)?.point
          return active && point && <ActivePoint {...{ spec, data, marks, point, activeRef }} />
        }}
      />
      {marks.map((mark, index) => (
        <PlotMark key={index} {...{ spec, data, mark, layout, markers, selection }} />
      ))}
    </ComposedChart>
  )
})

function ActivePoint({
  activeRef,
  ...tooltip
}: Props & Pick<DrawingProps, 'activeRef'> & { point: ChartPoint }): ReactNode {
  const { point } = tooltip
  useEffect(() => {
    activeRef.current = point
    return () => {
      activeRef.current = undefined
    }
  }, [activeRef, point])
  return <PointTooltip {...tooltip} />
}
