import { freshnessOf, type Freshness } from '@shared/freshness'
import clsx from 'clsx'
import { CircleX, Clock, TriangleAlert, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { usePipelines } from '../api/use-pipelines'
import { useRequest } from '../api/use-request'
import { RouteLink } from '../app/route-link'
import { Badge } from '../ui/badge'

const looks: Record<Freshness['state'], { icon: LucideIcon; tone: 'warning' | 'danger' }> = {
  invalid: { icon: TriangleAlert, tone: 'danger' },
  failed: { icon: CircleX, tone: 'danger' },
  stale: { icon: Clock, tone: 'warning' },
}

/** Says that something shows the rows of a table that is not current, and leads to the pipeline that can mend it. */
export function FreshnessBadge({ tables }: { tables: readonly string[] }): ReactNode {
  const pipelines = usePipelines().data ?? []
  const freshness = freshnessOf(pipelines, tables, useRequest('tables.list', {}).data)
  if (!freshness) return null
  const { state, label, reason, pipeline } = freshness
  const { icon: Icon, tone } = looks[state]
  const isRunning = pipelines.some(({ name, lastRun }) => name === pipeline && lastRun?.status === 'running')
  return (
    <span role="note" className="relative flex shrink-0">
      <RouteLink to={{ screen: 'pipeline', name: pipeline }} title={reason} className="flex rounded">
        <Badge tone={isRunning ? 'neutral' : tone}>
          <Icon />
          {isRunning ? 'Updating' : label}
        </Badge>
        <span className="sr-only">: {reason}</span>
      </RouteLink>
    </span>
  )
}

/** For where there is room for an icon alone. */
export function FreshnessIcon({ state, label }: Pick<Freshness, 'state' | 'label'>): ReactNode {
  const { icon: Icon, tone } = looks[state]
  return (
    <Icon
      role="img"
      aria-label={label}
      className={clsx(tone === 'danger' ? 'text-danger' : 'text-warning')}
    />
  )
}
