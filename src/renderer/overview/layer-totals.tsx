import type { TableSummary } from '@shared/contract/tables'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { formatCount } from '../ui/format'
import { LayerMark, layerOrder, layers } from '../ui/layer'

export function LayerTotals({ tables }: { tables: TableSummary[] }): ReactNode {
  // A plain folder of files has no layers, and three empty ones would only puzzle.
  const hasLayers = tables.length === 0 || tables.some(({ layer }) => layer !== 'other')
  return (
    <section aria-label="Rows by layer" className="card grid auto-cols-fr grid-flow-col divide-x">
      {layerOrder.map((layer) => {
        const inLayer = tables.filter((table) => table.layer === layer)
        if (layer === 'other' ? inLayer.length === 0 : !hasLayers) return null
        const rows = inLayer.reduce((sum, table) => sum + (table.rows ?? 0), 0)
        const uncounted = inLayer.filter((table) => table.rows === null).length
        return (
          <div key={layer} role="group" aria-label={layers[layer].label} className="px-4 py-3">
            <p className="flex items-center gap-1.5 font-medium">
              <LayerMark layer={layer} />
              {layers[layer].label}
            </p>
            <p className="mt-1.5 text-2xl font-semibold tracking-tight tabular-nums">
              {inLayer.length > uncounted ? formatCount(rows) : <span className="text-muted">–</span>}
            </p>
            <p className="text-xs text-muted">{caption(rows, inLayer.length, uncounted)}</p>
          </div>
        )
      })}
    </section>
  )
}

function caption(rows: number, tables: number, uncounted: number): string {
  if (tables === 0) return 'No tables yet'
  if (uncounted === tables) return `${plural(tables, 'table')}, not counted`
  const total = `${rows === 1 ? 'row' : 'rows'} in ${plural(tables, 'table')}`
  return uncounted > 0 ? `${total}, ${formatCount(uncounted)} not counted` : total
}
