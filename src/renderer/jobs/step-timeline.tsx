import type { Run } from '@shared/contract/runs'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { formatDuration } from '../ui/format'
import { statuses } from '../ui/status'

/** When each step began and how long it took, on the scale of the whole run. */
export function StepTimeline({ run }: { run: Run }): ReactNode {
  const bars = run.steps.flatMap(({ table, status, startedAt, durationMs }) =>
    startedAt
      ? { table, status, durationMs, offset: Math.max(0, Date.parse(startedAt) - Date.parse(run.startedAt)) }
      : [],
  )
  if (bars.length === 0) return null
  const total = Math.max(1, run.durationMs ?? 0, ...bars.map((bar) => bar.offset + (bar.durationMs ?? 0)))
  return (
    <ol aria-label="Timeline" className="space-y-1 border-b px-3.5 py-3 text-xs tabular-nums">
      {bars.map(({ table, status, offset, durationMs }) => (
        <li key={table} className="flex items-center gap-3">
          <span title={table} className="w-44 truncate">
            {table}
          </span>
          <span className="relative h-2.5 flex-1 rounded-sm bg-hover">
            <span
              role="img"
              aria-label={`${statuses[status].label}, began after ${formatDuration(offset)}`}
              className={clsx('absolute inset-y-0 min-w-0.5 rounded-sm bg-current', statuses[status].colour)}
              style={{ left: `${(100 * offset) / total}%`, width: `${(100 * (durationMs ?? 0)) / total}%` }}
            />
          </span>
          <span className="w-18 text-right text-muted">
            {durationMs === null ? statuses[status].label : formatDuration(durationMs)}
          </span>
        </li>
      ))}
    </ol>
  )
}
