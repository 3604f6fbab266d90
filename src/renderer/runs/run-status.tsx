import type { PipelineSummary } from '@shared/contract/pipelines'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { Badge } from '../ui/badge'
import { formatDuration } from '../ui/format'
import { RelativeTime } from '../ui/relative-time'
import { Status } from '../ui/status'
import { finishedSteps } from './run-facts'

/** A pipeline's last run in one line. A success that is out of date is not green, and an invalid pipeline has none. */
export function RunStatus({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const { lastRun: run, error, tables } = pipeline
  if (error) return <Badge tone="danger">Invalid</Badge>
  const isOutdated = run?.status === 'succeeded' && tables.some(({ stale }) => stale)
  return (
    <span
      role="status"
      aria-label="Last run"
      className="flex items-center gap-2 whitespace-nowrap text-muted tabular-nums"
    >
      {isOutdated ? (
        'Last run: Succeeded'
      ) : run ? (
        <Status status={run.status} />
      ) : tables.some(({ rows }) => rows !== null) ? (
        'No run in the history'
      ) : (
        'Not run yet'
      )}
      {run?.status === 'running' &&
        run.steps.length > 0 &&
        `${finishedSteps(run)} of ${plural(run.steps.length, 'table')}`}
      {run && run.status !== 'running' && (
        <span aria-live="off">
          <RelativeTime iso={run.startedAt} />
          {run.durationMs !== null && ` · ${formatDuration(run.durationMs)}`}
        </span>
      )}
    </span>
  )
}
