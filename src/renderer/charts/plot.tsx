import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData, ChartPoint, Range } from '@shared/contract/charts'
import { memo, useEffect, useMemo, useRef, type KeyboardEvent, type ReactNode, type RefObject } from 'react'
import { ComposedChart, Tooltip } from 'recharts'
import { markersOf } from './markers'
import type { Mark, PlotRow } from './marks'
import { Axes, Backdrop } from './plot-axes'
import { layOut, type PlotLayout } from './plot-layout'
import { PlotMark } from './plot-mark'
import { PlotPointer } from './plot-pointer'
import { PointTooltip } from './point-tooltip'
import type { ChartSelection, Interaction } from './selection'
import { useSize } from './use-size'
import { useStages } from './use-stages'
import { mapRange, xScaleOf } from './x-scale'

const STAGES = { axes: 1, tooltip: 2, firstMark: 3, whole: 4 }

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
  const { size, rows, margin } = layout
  const stage = useStages(STAGES.whole)
  const markers = markersOf(spec, data)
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
      aria-busy={stage < STAGES.whole}
      aria-label={`${spec.title} chart`}
      className="tabular-nums [&_g]:outline-none [&_svg:not(:focus-visible)]:outline-none"
    >
      {stage >= STAGES.axes && <Axes spec={spec} layout={layout} isEmpty={stage < STAGES.firstMark} />}
      {stage >= STAGES.whole && <Backdrop spec={spec} layout={layout} />}
      {stage >= STAGES.tooltip && (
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
      )}
      {stage >= STAGES.firstMark &&
        marks
          .slice(0, stage < STAGES.whole ? 1 : undefined)
          .map((mark, index) => (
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
