import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData, Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'
import { xLabel, type PlotRow } from './marks'
import { numberTicks } from './number-axis'
import { timeTicks, type Ticks } from './time-axis'

const PIXELS_PER_TICK = 80

export interface XAxisLayout {
  domain: Range
  ticks: Ticks
}

export function xAxisLayout(
  spec: ChartSpec,
  data: ChartData,
  rows: readonly PlotRow[],
  range: Range | undefined,
  width: number,
): XAxisLayout {
  const xs = rows.flatMap(({ x, point }) => (point ? x : []))
  const [first = 0, last = 0] = [xs[0], xs.at(-1)]
  // A period is drawn at its start, which may lie before the range.
  const [from, to] = [Math.min(first, range?.from ?? first), range?.to ?? last]
  const needsRoom = spec.type === 'bar' || data.axis === 'category' || from === to
  const room = needsRoom ? (data.grain ? grainMs[data.grain] : smallestStep(xs)) / 2 : 0
  const domain = { from: from - room, to: to + room }
  const count = Math.max(2, Math.floor(width / PIXELS_PER_TICK))

  if (data.axis === 'time') return { domain, ticks: timeTicks(domain, count, data.grain) }
  if (data.axis === 'category') {
    const names = data.points.map((point) => xLabel(data, point))
    return { domain, ticks: { values: xs, label: (index) => names[index] ?? '' } }
  }
  const { values, label } = numberTicks(domain, count, xs.every(Number.isInteger))
  return { domain, ticks: { label, values: values.filter((x) => x >= domain.from && x <= domain.to) } }
}

function smallestStep(xs: readonly number[]): number {
  const steps = xs.slice(1).map((x, index) => x - (xs[index] ?? x))
  const smallest = Math.min(...steps.filter((step) => step > 0))
  return Number.isFinite(smallest) ? smallest : 1
}
