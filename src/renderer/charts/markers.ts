import type { ChartSpec } from '@shared/chart-spec'
import type { Cell } from '@shared/columns'
import type { ChartData } from '@shared/contract/charts'
import type { SymbolType } from 'recharts'
import { colour } from './marks'

const SHAPES: SymbolType[] = ['circle', 'triangle', 'square', 'diamond', 'cross', 'star', 'wye']

interface Marker {
  shape: SymbolType
  colour: string
  label: string
}

export interface Markers {
  /** The index of the field that holds each point's value. */
  field: number
  byValue: Map<Cell | undefined, Marker>
}

/** A shape and a colour for each value of the marker column that is in view. */
export function markersOf({ marker }: ChartSpec, { fields, points }: ChartData): Markers | undefined {
  if (!marker) return undefined
  const field = fields.findIndex(
    ({ label, measure, hollow }) => measure === null && !hollow && label === marker.column,
  )
  const labels = new Map(Object.entries(marker.labels))
  const inView = new Set(points.flatMap(({ cells }) => cells[field] ?? []))
  const values = [...new Set([...labels.keys(), ...[...inView].sort()])]
  const byValue: Markers['byValue'] = new Map()
  for (const [index, value] of values.entries()) {
    const shape = SHAPES[index]
    if (shape && inView.has(value))
      byValue.set(value, { shape, colour: colour(index), label: labels.get(value) ?? value })
  }
  return { field, byValue }
}
