import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData, ChartPoint } from '@shared/contract/charts'
import type { ReactNode } from 'react'
import { Swatch } from './legend'
import { markersOf } from './markers'
import { fieldLabel, xLabel, type Mark } from './marks'
import { formatValue } from './number-axis'

interface Props {
  spec: ChartSpec
  data: ChartData
  marks: readonly Mark[]
  point: ChartPoint
}

export function PointTooltip({ spec, data, marks, point }: Props): ReactNode {
  const markers = markersOf(spec, data)
  return (
    <div role="tooltip" className="floating min-w-36 space-y-0.5 px-2.5 py-2 text-xs tabular-nums">
      <p className="pb-0.5 font-medium">
        {xLabel(data, point)}
        {data.zone && <span className="font-normal text-muted"> {data.zone}</span>}
      </p>
      {point.cells.map((cell, field) => {
        if (cell === null) return null
        const mark = marks.find(({ fields }) => fields.includes(field))
        const text = (field === markers?.field && markers.byValue.get(cell)?.label) || cell
        return (
          <p key={field} className="flex items-center gap-1.5">
            <Swatch mark={mark} />
            <span className="mr-auto pr-3 text-muted">{fieldLabel(data, field)}</span>
            <span className="font-medium">{mark ? formatValue(cell) : text}</span>
            {mark && spec.unit && <span className="text-muted">{spec.unit}</span>}
          </p>
        )
      })}
    </div>
  )
}
