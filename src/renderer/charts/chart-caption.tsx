import { isRanked, type ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import { filterCaption } from '@shared/filter'
import { plural } from '@shared/plural'
import { ListFilter, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatCount } from '../ui/format'

interface Props {
  spec: ChartSpec
  data: ChartData
  /** Whether periods without rows are drawn as zero. */
  hasZeros?: boolean
  /** The legend. */
  children?: ReactNode
}

/** The grain on view, and everything that makes the chart less than all of its table. */
export function ChartCaption({ spec, data, hasZeros = false, children }: Props): ReactNode {
  const filtered = filterCaption(spec.filters)
  return (
    <div className="shrink-0 space-y-1 text-xs text-muted">
      <div className="flex flex-wrap items-start justify-between gap-x-4 gap-y-1">
        {children}
        <p role="status" title={`From ${data.table}`} className="ml-auto text-right">
          {factsOf(spec, data, hasZeros).join(' · ')}
        </p>
      </div>
      {filtered && (
        <p role="note" className="flex gap-1.5 wrap-anywhere">
          <ListFilter className="mt-px" />
          {filtered}
        </p>
      )}
      {data.warnings.map((warning) => (
        <p key={warning} role="note" className="flex gap-1.5 text-warning wrap-anywhere">
          <TriangleAlert className="mt-px" />
          {warning}
        </p>
      ))}
    </div>
  )
}

function factsOf(spec: ChartSpec, data: ChartData, hasZeros: boolean): string[] {
  const { grain, points, totalPoints, omitted, fields } = data
  const unrebased = spec.rebase
    ? fields.filter(
        ({ measure }, field) => measure !== null && points.every(({ cells }) => cells[field] === null),
      )
    : []
  return [
    grain && spec.type !== 'calendar' && `By ${grain}`,
    hasZeros && '0 where there are no rows',
    spec.skip_gaps && 'Empty periods left out',
    spec.rebase && `Each line's first value in view = ${spec.rebase}`,
    unrebased.length > 0 && `${plural(unrebased.length, 'line')} without a first value above zero`,
    points.length < totalPoints && keptPoints(spec, data),
    omitted.series > 0 && `${formatCount(omitted.series)} rarer series not shown`,
    omitted.choices > 0 && `${plural(omitted.choices, 'rarer value')} of ${spec.picker} not listed`,
    data.zone,
  ].filter((fact) => typeof fact === 'string')
}

function keptPoints(spec: ChartSpec, { points, totalPoints }: ChartData): string {
  const kept = formatCount(points.length)
  if (isRanked(spec))
    return `${spec.sort === 'ascending' ? 'Bottom' : 'Top'} ${kept} of ${formatCount(totalPoints)}`
  if (spec.type === 'calendar') return `The last ${kept} of ${plural(totalPoints, 'day')}`
  return `${kept} of ${plural(totalPoints, 'point')}, peaks kept`
}
