import type { ChartSpec } from '@shared/chart-spec'
import type { ReactNode } from 'react'
import { CartesianGrid, ReferenceLine, XAxis, YAxis } from 'recharts'
import type { PlotLayout } from './plot-layout'
import { Zones } from './zones'

// The layout has chosen and spaced the ticks. These keep Recharts from doing so again, for which it would
// measure each label in the page.

const TEXT = { fill: 'var(--muted)', fontSize: 11 }
const noLines = (): number[] => []

interface Props {
  spec: ChartSpec
  layout: PlotLayout
}

/** `isEmpty` says that no marks are drawn yet. */
export function Axes({ spec, layout, isEmpty }: Props & { isEmpty: boolean }): ReactNode {
  const { x, y, yTitle, yWidth, xHeight } = layout
  // Recharts draws an axis without marks only if it may cut them, which would halve the dots at the edges.
  const given = { interval: 0, niceTicks: 'none', allowDataOverflow: isEmpty } as const
  return (
    <>
      <XAxis
        {...given}
        type="number"
        dataKey="x"
        domain={[x.domain.from, x.domain.to]}
        ticks={x.ticks.values}
        tick={({ x: left, y: top, payload }) => (
          <text
            {...TEXT}
            transform={`translate(${left} ${top}) rotate(${x.isSlanted ? -40 : 0})`}
            dy="0.71em"
            textAnchor={x.isSlanted ? 'end' : 'middle'}
          >
            {x.ticks.label(Number(payload.value))}
          </text>
        )}
        height={xHeight}
        stroke="var(--border-strong)"
        label={spec.x_label && { ...TEXT, value: spec.x_label, position: 'insideBottom' }}
      />
      <YAxis
        {...given}
        domain={[y.values[0] ?? 0, y.values.at(-1) ?? 1]}
        ticks={y.values}
        tick={({ x: left, y: top, payload }) => (
          <text {...TEXT} x={left} y={top} dy="0.355em" textAnchor="end">
            {y.label(Number(payload.value))}
          </text>
        )}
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
    </>
  )
}

/** What lies behind the marks: the grid, the zones, and the line of zero or of a rebased chart's start. */
export function Backdrop({ spec, layout: { y } }: Props): ReactNode {
  const [bottom = 0, top = 1] = [y.values[0], y.values.at(-1)]
  const baseline = spec.rebase ?? 0
  return (
    <>
      <CartesianGrid
        vertical={false}
        verticalCoordinatesGenerator={noLines}
        horizontalValues={y.values}
        stroke="var(--border)"
      />
      {spec.zones && <Zones zones={spec.zones} bottom={bottom} top={top} />}
      {bottom < baseline && baseline < top && <ReferenceLine y={baseline} stroke="var(--border-strong)" />}
    </>
  )
}
