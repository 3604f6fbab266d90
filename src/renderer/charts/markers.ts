import type { ChartSpec } from '@shared/chart-spec'
import type { Cell } from '@shared/columns'
import type { ChartData } from '@shared/contract/charts'
import type { SymbolType } from 'recharts'
import { colour } from './marks'

const SHAPES: SymbolType[] = ['circle', 'triangle', 'square', 'diamond', 'cross', 'star', 'wye']

export interface Marker {
  shape: SymbolType
  colour: string
}

export interface Markers {
  /** The index of the field that holds each point's value. */
  field: number
  byValue: Map<Cell | undefined, Marker>
}

/** A shape and a colour for each value of the marker column that is in view. */
export function markersOf({ marker }: ChartSpec, { fields, points }: ChartData): Markers | undefined {
  const field = fields.findIndex(({ label, measure }) => measure === null && label === marker)
  if (field < 0) return undefined
  const values = [...new Set(points.flatMap(({ cells }) => cells[field] ?? []))].sort()
  const byValue: Markers['byValue'] = new Map()
  for (const [index, shape] of SHAPES.slice(0, values.length).entries()) {
    byValue.set(values[index], { shape, colour: colour(index) })
  }
  return { field, byValue }
}
