import { levelsOf, type ChartSpec } from '@shared/chart-spec'
import type { ChartData, Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'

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

/** Moves by a share of the range's own width. */
export function shifted({ from, to }: Range, share: number): Range {
  const distance = (to - from) * share
  return { from: from + distance, to: to + distance }
}

/** Null for a chart that has nothing to zoom along. */
export function zoomLimits(spec: ChartSpec, { extent, axis }: ChartData): ZoomLimits | null {
  if (!extent) return null
  const finest = levelsOf(spec).at(-1)?.grain
  const unit = finest ? grainMs[finest] : axis === 'time' ? 1 : (extent.to - extent.from) * 1e-9
  return { extent, minSpan: unit * MIN_PERIODS }
}
