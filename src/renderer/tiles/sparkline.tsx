import type { KpiData } from '@shared/contract/dashboards'
import type { KpiSpec } from '@shared/dashboard/dashboard-schema'
import { spanLabel } from '@shared/dashboard/periods'
import { memo, type ReactNode } from 'react'
import { kpiText } from './kpi-change'

const SIZE = 100

/** The shape of a KPI's periods. The step to a partial period is dashed, so that it does not pass for a fall. */
export const Sparkline = memo(function Sparkline({
  trend,
  spec,
}: {
  trend: KpiData['trend']
  spec: KpiSpec
}): ReactNode {
  const [first, last] = [trend[0], trend.at(-1)]
  if (!first || !last || first === last) return null
  const values = trend.map(({ value }) => Number(value))
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const points = trend.map((period, index) => ({
    ...period,
    x: ((period.span.start - first.span.start) / (last.span.start - first.span.start)) * SIZE,
    y: high === low ? SIZE / 2 : ((high - (values[index] ?? low)) / (high - low)) * SIZE * 0.85,
  }))
  const path = (isDashed: boolean): string =>
    points
      .map(({ x, y, isPartial }, index) => {
        const before = points[index - 1]
        return `${before && (before.isPartial || isPartial) === isDashed ? 'L' : 'M'}${x},${y}`
      })
      .join('')
  const line = { fill: 'none', stroke: 'currentColor', strokeWidth: 1.5, vectorEffect: 'non-scaling-stroke' }
  const step = SIZE / (points.length - 1)
  return (
    <svg
      role="img"
      aria-label={`Trend from ${spanLabel(first.span)} to ${spanLabel(last.span)}`}
      viewBox={`0 0 ${SIZE} ${SIZE}`}
      preserveAspectRatio="none"
      className="absolute h-[calc(100%-0.375rem)] w-full overflow-visible text-(--series-1)"
    >
      <polygon
        points={`0,${SIZE} ${points.map(({ x, y }) => `${x},${y}`).join(' ')} ${SIZE},${SIZE}`}
        fill="currentColor"
        opacity={0.1}
      />
      <path d={path(false)} {...line} strokeLinejoin="round" />
      <path d={path(true)} {...line} strokeDasharray="2 3" />
      {points.map(({ x, span, value, isPartial }) => (
        <rect
          key={x}
          x={x - step / 2}
          width={step}
          height={SIZE}
          fill="currentColor"
          className="opacity-0 hover:opacity-15"
        >
          <title>{`${spanLabel(span)}${isPartial ? ' (partial)' : ''}: ${kpiText(value ?? '', spec)}`}</title>
        </rect>
      ))}
    </svg>
  )
})
