import type { ChartSpec } from '@shared/chart-spec'
import type { Range } from '@shared/contract/charts'
import { formatNumber } from '@shared/number-format'
import type { Ticks } from './time-axis'

/** The zones' edges, from the lowest up to the first that clears the values. Null if values lie outside them. */
export function zoneTicks(zones: ChartSpec['zones'] = [], { from, to }: Range): Ticks | null {
  const edges = [...new Set(zones.flatMap((zone) => [zone.from, zone.to]))].sort((a, b) => a - b)
  const last = edges.findIndex((edge, index) => index > 0 && edge >= to)
  if (last < 0 || from < (edges[0] ?? 0)) return null
  const values = edges.slice(0, last + 1)
  return { values, label: (value) => formatNumber(value) }
}
