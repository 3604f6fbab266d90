import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { formatCount } from '../ui/format'
import { Legend } from './legend'
import { markersOf } from './markers'
import { marksOf } from './marks'

/** The legend, the grain on view, and whatever was left out. */
export function ChartCaption({ spec, data }: { spec: ChartSpec; data: ChartData }): ReactNode {
  const { grain, points, totalPoints, omitted } = data
  const facts = [
    grain && `By ${grain}`,
    points.length < totalPoints &&
      `${formatCount(points.length)} of ${plural(totalPoints, 'point')}, peaks kept`,
    omitted.series > 0 && `${formatCount(omitted.series)} rarer series not shown`,
    omitted.choices > 0 && `${plural(omitted.choices, 'rarer value')} of ${spec.picker} not listed`,
    data.zone,
  ]
  return (
    <div className="flex items-start justify-between gap-4 text-xs text-muted">
      <Legend marks={marksOf(spec, data)} markers={markersOf(spec, data)} />
      <p role="status" title={`From ${data.table}`} className="max-w-1/2 shrink-0 text-right">
        {facts.filter(Boolean).join(' · ')}
      </p>
    </div>
  )
}
