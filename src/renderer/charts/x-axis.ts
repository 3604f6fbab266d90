import type { ChartSpec } from '@shared/chart-spec'
import { isAmount } from '@shared/column-roles'
import type { ChartData, Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'
import { xLabel, type PlotRow } from './marks'
import { numberTicks } from './number-axis'
import { gaplessTicks, timeTicks, type Ticks } from './time-axis'
import type { Size } from './use-size'

/** About right for the axes' 11px text. */
export const CHARACTER_WIDTH = 6.2
const PIXELS_PER_TICK = 80
const LEVEL = { height: 24, isSlanted: false }
const SLANTED = { room: 16, characters: 18, heightPerCharacter: 4 }

export interface XAxisLayout {
  domain: Range
  /** Spaced so that their labels do not meet. */
  ticks: Ticks
  height: number
  isSlanted: boolean
}

export function xAxisLayout(
  spec: ChartSpec,
  data: ChartData,
  rows: readonly PlotRow[],
  range: Range | undefined,
  size: Size,
): XAxisLayout {
  const xs = rows.flatMap(({ x, point }) => (point ? x : []))
  const [first = 0, last = 0] = [xs[0], xs.at(-1)]
  const isGapless = data.points[0]?.slot !== undefined
  // A period is drawn at its start, which may lie before the range.
  const [from, to] = range && !isGapless ? [Math.min(first, range.from), range.to] : [first, last]
  const needsRoom = spec.type === 'bar' || data.axis === 'category' || from === to
  const room = needsRoom ? (data.grain && !isGapless ? grainMs[data.grain] : smallestStep(xs)) / 2 : 0
  const domain = { from: from - room, to: to + room }
  const count = Math.max(2, Math.floor(size.width / PIXELS_PER_TICK))

  if (isGapless) return { domain, ticks: gaplessTicks(data.points, count, data.grain), ...LEVEL }
  if (data.axis === 'time') return { domain, ticks: timeTicks(domain, count, data.grain), ...LEVEL }
  if (data.axis === 'category') {
    return {
      domain,
      ...categoryAxis(
        data.points.map((point) => xLabel(data, point)),
        size,
      ),
    }
  }
  const format = isAmount(data.xColumn) ? undefined : ({ style: 'exact' } as const)
  const { values, label } = numberTicks(domain, count, xs.every(Number.isInteger), format)
  return {
    domain,
    ticks: { label, values: values.filter((x) => x >= domain.from && x <= domain.to) },
    ...LEVEL,
  }
}

/** A bar without its name says nothing, so names are slanted and shortened before any is left out. */
function categoryAxis(names: readonly string[], { width, height }: Size): Omit<XAxisLayout, 'domain'> {
  const room = width / names.length
  const longest = Math.max(...names.map((name) => name.length))
  const level = Math.floor((room - 6) / CHARACTER_WIDTH)
  const slanted = Math.min(longest, SLANTED.characters, Math.floor(height / 3 / SLANTED.heightPerCharacter))
  const isSlanted = level < slanted
  const every = isSlanted ? Math.ceil(SLANTED.room / room) : 1
  const most = isSlanted ? slanted : level
  return {
    ticks: {
      values: [...names.keys()].filter((index) => index % every === 0),
      label(index) {
        const letters = [...(names[index] ?? '')]
        return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : letters.join('')
      },
    },
    height: LEVEL.height + (isSlanted ? slanted * SLANTED.heightPerCharacter : 0),
    isSlanted,
  }
}

function smallestStep(xs: readonly number[]): number {
  const steps = xs.slice(1).map((x, index) => x - (xs[index] ?? x))
  const smallest = Math.min(...steps.filter((step) => step > 0))
  return Number.isFinite(smallest) ? smallest : 1
}
