import { aggregateOf, type ChartSpec } from '@shared/chart-spec'
import type { ChartData, ChartPoint } from '@shared/contract/charts'
import { shifted } from '@shared/dashboard/periods'
import { grainMs } from '@shared/grain'

/** More would be slow to draw, and too close to see. */
const MOST_PERIODS = 2000

/**
 * A line of sums or counts that went straight across a period without rows would hide that its total is nothing.
 * Gives `data` itself where there is no such period, or where zero would be no true value.
 */
export function withEmptyPeriods(spec: ChartSpec, data: ChartData): ChartData {
  const { grain, points, fields, series } = data
  if (!grain || !addsUp(spec) || points.length < data.totalPoints) return data
  // A zone's clock skips an hour in spring, which is no period at all.
  if (grainMs[grain] < grainMs.day && (data.zone ?? 'UTC') !== 'UTC') return data
  if ((Number(points.at(-1)?.x) - Number(points[0]?.x)) / grainMs[grain] > MOST_PERIODS) return data

  const zeros = fields.map(({ measure }) => (measure === null ? null : '0'))
  const filled = points.flatMap((point, index): ChartPoint[] => {
    const empty: ChartPoint[] = []
    const before = Number((points[index - 1] ?? point).x)
    for (let x = shifted(before, 1, grain); x < Number(point.x); x = shifted(x, 1, grain))
      empty.push({ x, cells: zeros, afterGap: false })
    // A lone line's null is a period whose rows have no values, which stays a gap.
    const lacksSeries = series.length > 1 && point.cells.some((cell, field) => cell === null && zeros[field])
    if (empty.length === 0 && !lacksSeries) return [point]
    const cells = lacksSeries ? point.cells.map((cell, field) => cell ?? zeros[field] ?? null) : point.cells
    return [...empty, { ...point, cells, afterGap: false }]
  })
  const isSame = filled.every((point, index) => point === points[index])
  return isSame ? data : { ...data, points: filled, totalPoints: filled.length }
}

function addsUp(spec: ChartSpec): boolean {
  const { type, y, skip_gaps, rebase, zones, hollow, marker } = spec
  if ((type !== 'line' && type !== 'area') || [skip_gaps, rebase, zones, hollow, marker].some(Boolean))
    return false
  return y.every((_, index) => ['sum', 'count', 'distinct'].includes(aggregateOf(spec, index) ?? ''))
}
