import type { ChartData, Range } from '@shared/contract/charts'

/** Between a value of x and its place on the plot. The two are equal unless the chart skips gaps. */
export interface XScale {
  toPlot: (x: number) => number
  fromPlot: (position: number) => number
}

export function xScaleOf({ points }: ChartData): XScale {
  if (points[0]?.slot === undefined) return { toPlot: (x) => x, fromPlot: (position) => position }
  const xs = points.map(({ x }) => Number(x))
  const slots = points.map(({ slot = 0 }) => slot)
  return {
    toPlot: (x) => interpolate(xs, slots, x),
    fromPlot: (position) => interpolate(slots, xs, position),
  }
}

export function mapRange({ from, to }: Range, convert: (value: number) => number): Range {
  return { from: convert(from), to: convert(to) }
}

/** Both lists ascend. A value beyond either end gives that end. */
function interpolate(known: readonly number[], wanted: readonly number[], value: number): number {
  const next = known.findIndex((candidate) => candidate >= value)
  if (next <= 0) return wanted.at(next) ?? value
  const [low = 0, high = 0] = known.slice(next - 1)
  const [start = 0, end = 0] = wanted.slice(next - 1)
  return start + ((value - low) / (high - low)) * (end - start)
}
