import type { Run } from '@shared/contract/runs'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { formatDuration } from '../ui/format'
import { RelativeTime } from '../ui/relative-time'
import { Status } from '../ui/status'
import { finishedSteps } from './run-facts'

/** A pipeline's last run in one line. */
export function RunStatus({ run }: { run: Run | null }): ReactNode {
  return (
    <span
      role="status"
      aria-label="Last run"
      className="flex items-center gap-2 whitespace-nowrap text-muted tabular-nums"
    >
      {run ? <Status status={run.status} /> : 'Not run yet'}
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
