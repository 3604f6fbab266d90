import type { PipelineSummary } from '@shared/contract/pipelines'
import { describeProblem } from '@shared/errors'
import { plural } from '@shared/plural'
import { ChevronRight } from 'lucide-react'
import type { ReactNode } from 'react'
import { RouteLink } from '../app/route-link'
import { problemOf } from '../runs/run-facts'
import { RunStatus } from '../runs/run-status'
import { Badge } from '../ui/badge'

export function PipelineRow({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const { name, title, error, lastRun } = pipeline
  const problem = error ?? problemOf(lastRun)
  const { badge, detail } = freshnessOf(pipeline)
  return (
    <li className="relative flex items-center gap-4 py-2.5 pr-3 pl-4 hover:bg-hover">
      <div className="min-w-0 flex-1">
        <div className="flex items-center gap-2">
          <RouteLink
            to={{ screen: 'pipeline', name }}
            className="truncate font-medium after:absolute after:inset-0"
          >
            {title}
          </RouteLink>
          {lastRun?.status !== 'running' && badge}
        </div>
        {problem ? (
          <p className="line-clamp-2 text-xs text-danger wrap-anywhere">
            {describeProblem({ ...problem, hint: undefined })}
          </p>
        ) : (
          <p className="truncate text-xs text-muted">{detail}</p>
        )}
      </div>
      <RunStatus pipeline={pipeline} />
      <ChevronRight className="text-muted" />
    </li>
  )
}

function freshnessOf({ error, tables, description, lastRun }: PipelineSummary): {
  badge: ReactNode
  detail: ReactNode
} {
  if (error) return { badge: null, detail: null }
  const sources = tables.flatMap(({ source }) => source ?? [])
  if (sources.length > 0 && sources.every(({ files }) => files === 0)) {
    return { badge: <Badge>No files</Badge>, detail: 'Open it to see where its files go.' }
  }
  // That the run failed is the row's status, whatever it left to do.
  if (lastRun?.status === 'failed') return { badge: null, detail: null }
  const stale = tables.filter((table) => table.stale)
  const [abandoned] = tables.flatMap(({ name, warnings }) => warnings.map((warning) => `${name}: ${warning}`))
  if (abandoned && !stale[0])
    return { badge: <Badge tone="warning">Input not built</Badge>, detail: abandoned }
  if (!stale[0])
    return { badge: <Badge>Up to date</Badge>, detail: description ?? plural(tables.length, 'table') }
  return {
    badge: <Badge tone="warning">{plural(stale.length, 'stale table')}</Badge>,
    detail: `${stale[0].name}: ${stale[0].stale}`,
  }
}
