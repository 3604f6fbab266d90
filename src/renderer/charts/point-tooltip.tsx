import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData, ChartPoint } from '@shared/contract/charts'
import { formatNumber } from '@shared/number-format'
import type { ReactNode } from 'react'
import { HollowSwatch, Swatch } from './legend'
import { markersOf } from './markers'
import { drawnFields, fieldLabel, xLabel, type Mark } from './marks'

interface Props {
  spec: ChartSpec
  data: ChartData
  /** Those on view. */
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
      {data.fields.map(({ series, measure, hollow }, field) => {
        const cell = point.cells[field] ?? null
        const mark = marks.find((candidate) => drawnFields(candidate).includes(field))
        const isShown = measure === null ? marks.some((other) => other.series === series) : mark
        if (cell === null || !isShown) return null
        const text = (field === markers?.field && markers.byValue.get(cell)?.label) || cell
        return (
          <p key={field} className="flex items-center gap-1.5">
            {mark && hollow ? <HollowSwatch mark={mark} /> : <Swatch mark={mark} />}
            <span className="mr-auto pr-3 text-muted">{fieldLabel(spec, data, field)}</span>
            <span className="font-medium">{mark ? formatNumber(cell, spec.number_format) : text}</span>
            {mark && spec.unit && <span className="text-muted">{spec.unit}</span>}
          </p>
        )
      })}
    </div>
  )
}
