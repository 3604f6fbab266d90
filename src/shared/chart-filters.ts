import type { ChartSpec, Grain } from './chart-spec'
import type { Cell } from './columns'
import type { ChartData, ChartPoint, Range } from './contract/charts'
import type { Filter } from './filter'
import { grainMs } from './grain'

/** A bar, a point or a day. `series` is absent where the chart has none, or no one series was meant. */
export interface ChartMark {
  x: ChartPoint['x']
  series?: Cell
}

const MONTHS: Partial<Record<Grain, number>> = { month: 1, quarter: 3, year: 12 }

/** The start of the period after the one that starts at `start`. */
export function nextPeriod(start: number, grain: Grain): number {
  const [date, months] = [new Date(start), MONTHS[grain]]
  return months ? date.setUTCMonth(date.getUTCMonth() + months) : start + grainMs[grain]
}

/** The filters that keep the rows behind a mark, beyond those that the chart was read with. */
export function markFilters(spec: ChartSpec, data: ChartData, { x, series }: ChartMark): Filter[] {
  const filters =
    typeof x !== 'number'
      ? [equals(data.xColumn.name, x)]
      : data.grain
        ? [compare(data, '>=', x), compare(data, '<', nextPeriod(x, data.grain))]
        : [compare(data, '=', x)]
  if (spec.series && series !== undefined) filters.push(equals(spec.series, series))
  if (spec.picker) filters.push(equals(spec.picker, data.pick))
  return filters
}

/** The filters that keep the rows of the points within a stretch of the x axis. */
export function rangeFilters(data: ChartData, { from, to }: Range): Filter[] {
  const inside = data.points.flatMap(({ x }) => (typeof x === 'number' && x >= from && x <= to ? x : []))
  const [first = from, last = to] = [inside[0], inside.at(-1)]
  return data.grain && inside.length > 0
    ? [compare(data, '>=', first), compare(data, '<', nextPeriod(last, data.grain))]
    : [compare(data, '>=', first), compare(data, '<=', last)]
}

function equals(column: string, value: Cell): Filter {
  return value === null ? { column, operator: 'null' } : { column, operator: '=', value }
}

function compare({ axis, xColumn, zone }: ChartData, operator: '=' | '<' | '<=' | '>=', x: number): Filter {
  const column = xColumn.name
  if (axis !== 'time') return { column, operator, value: String(x) }
  const whole = Math.floor(x)
  const micros = Math.round((x - whole) * 1000)
  const time = new Date(whole).toISOString().replace('T', ' ').slice(0, -1)
  if (xColumn.kind === 'date') return { column, operator, value: time.slice(0, 10) }
  const value = micros > 0 ? time + String(micros).padStart(3, '0') : time.replace(/\.000$/, '')
  return { column, operator, value, ...(zone && zone !== 'UTC' && { time_zone: zone }) }
}
