import type { Run } from '@shared/contract/runs'
import { plural } from '@shared/plural'
import clsx from 'clsx'
import { ChevronRight } from 'lucide-react'
import { memo, type ReactNode } from 'react'
import { finishedSteps, outcomeOf, problemOf } from '../runs/run-facts'
import { StepRows, StepTable } from '../runs/step-rows'
import { Badge } from '../ui/badge'
import { formatDateTime, formatDuration } from '../ui/format'
import { ProblemView } from '../ui/problem-view'
import { Status } from '../ui/status'
import { runTriggers } from './run-triggers'
import { StepTimeline } from './step-timeline'

interface Props {
  run: Run
  title: string
  isOpen: boolean
  onToggle: (id: number) => void
}

export const JobItem = memo(function JobItem({ run, title, isOpen, onToggle }: Props) {
  const account =
    problemOf(run)?.message ??
    outcomeOf([run]) ??
    (run.status === 'running' && `${finishedSteps(run)} of ${plural(run.steps.length, 'table')}`)
  return (
    <li>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => onToggle(run.id)}
        className="flex h-11 w-full items-center gap-3 px-3.5 text-left whitespace-nowrap tabular-nums -outline-offset-2 hover:bg-hover"
      >
        <ChevronRight className={clsx('-mr-1.5 text-muted transition-transform', isOpen && 'rotate-90')} />
        <span className="flex w-24 shrink-0">
          <Status status={run.status} />
        </span>
        <span className="w-32 shrink-0">
          <span className="block truncate font-medium">{title}</span>
          <span className="block text-xs text-muted">{runTriggers[run.trigger].label}</span>
        </span>
        {run.full && <Badge>Full reload</Badge>}
        <span className="flex-1 truncate text-muted">{account}</span>
        <time dateTime={run.startedAt} className="text-muted">
          {formatDateTime(run.startedAt)}
        </time>
        <span className="w-18 shrink-0 text-right text-muted">
          {run.durationMs === null ? '–' : formatDuration(run.durationMs)}
        </span>
      </button>
      {isOpen && <JobSteps run={run} />}
    </li>
  )
})

function JobSteps({ run }: { run: Run }): ReactNode {
  return (
    <div className="border-t bg-surface">
      {run.error && <ProblemView problem={run.error} className="m-3.5" />}
      <StepTimeline run={run} />
      {run.steps.length > 0 && (
        <StepTable label={`Steps of run ${run.id}`}>
          {run.steps.map((step) => (
            <StepRows key={step.table} table={step.table} layer={step.layer} step={step} runId={run.id}>
              {step.error && step.status === 'failed' && (
                <ProblemView problem={step.error} className="mt-1.5" />
              )}
              {step.sql && (
                <details className="text-xs">
                  <summary className="w-fit cursor-pointer rounded text-muted hover:text-text">SQL</summary>
                  <pre
                    tabIndex={0}
                    className="mt-1 max-h-72 overflow-auto rounded-md border bg-sunken p-3 font-mono leading-5"
                  >
                    {step.sql}
                  </pre>
                </details>
              )}
            </StepRows>
          ))}
        </StepTable>
      )}
      <p className="border-t px-3.5 py-2 text-xs text-muted">
        Run {run.id} · {runTriggers[run.trigger].account}
      </p>
    </div>
  )
}
