import { levelsOf, type ChartSpec } from '@shared/chart-spec'
import type { ChartData, Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'
import { mapRange, xScaleOf } from './x-scale'

const MIN_PERIODS = 4

/** What a chart can be zoomed over. */
export interface ZoomLimits {
  extent: Range
  minSpan: number
}

/** The nearest range inside the limits, or undefined where that is everything. */
export function fit({ from, to }: Range, { extent, minSpan }: ZoomLimits): Range | undefined {
  const span = Math.max(to - from, minSpan)
  if (span >= extent.to - extent.from) return undefined
  const start = Math.max(extent.from, Math.min((from + to - span) / 2, extent.to - span))
  return { from: start, to: start + span }
}

export function scaled({ from, to }: Range, factor: number): Range {
  const growth = ((to - from) * (factor - 1)) / 2
  return { from: from - growth, to: to + growth }
}

/** The middle half of what is drawn, which where gaps are skipped is not the middle half of the time. */
export function zoomedIn(view: Range, data: ChartData, limits: ZoomLimits): Range | undefined {
  const { toPlot, fromPlot } = xScaleOf(data)
  return fit(mapRange(scaled(mapRange(view, toPlot), 0.5), fromPlot), limits)
}

/** Moves by half the view. Where that would bring nothing new into it, goes on to the next rows. */
export function panned(
  view: Range,
  direction: 1 | -1,
  { beyond }: ChartData,
  limits: ZoomLimits,
): Range | undefined {
  const span = view.to - view.from
  const half = view.from + (direction * span) / 2
  const next = (direction > 0 ? beyond?.after : beyond?.before) ?? half
  const from = next > half + span ? next : next < half ? next - span : half
  return fit({ from, to: from + span }, limits)
}

/** Null for a chart that has nothing to zoom along. */
export function zoomLimits(spec: ChartSpec, { extent, axis }: ChartData): ZoomLimits | null {
  if (!extent || spec.type === 'calendar') return null
  const finest = levelsOf(spec).at(-1)?.grain
  const unit = finest ? grainMs[finest] : axis === 'time' ? 1 : (extent.to - extent.from) * 1e-9
  return { extent, minSpan: unit * MIN_PERIODS }
}
