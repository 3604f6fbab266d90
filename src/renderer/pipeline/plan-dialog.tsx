import type { PipelineSummary } from '@shared/contract/pipelines'
import type { PlannedStep } from '@shared/contract/refresh'
import type { StepAction } from '@shared/contract/runs'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { useRunner } from '../runs/use-runner'
import { Badge } from '../ui/badge'
import { Dialog } from '../ui/dialog'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'

const actions: Record<StepAction, ReactNode> = {
  unchanged: <Badge>Nothing</Badge>,
  incremental: <Badge tone="accent">Incremental</Badge>,
  rebuilt: <Badge tone="warning">Whole</Badge>,
}

export function PlanDialog({
  pipeline,
  onClose,
}: {
  pipeline: PipelineSummary
  onClose: () => void
}): ReactNode {
  const query = useRequest('refresh.plan', { pipelines: [pipeline.name] }, { gcTime: 0 })
  const { isRunning, run } = useRunner()
  function start(): void {
    onClose()
    run([pipeline.name])
  }
  return (
    <Dialog
      wide
      title={`The next run of ${pipeline.title}`}
      description="How each table would be refreshed. Nothing has been written."
      submit={{ label: 'Run', onSubmit: start, disabled: isRunning }}
      onClose={onClose}
    >
      <Loaded query={query}>
        {([plan]) =>
          plan?.error ? (
            <ProblemView problem={plan.error} />
          ) : (
            <ol aria-label="Planned steps" className="-my-2 divide-y">
              {plan?.steps.map((step) => (
                <Step key={step.table} {...step} />
              ))}
            </ol>
          )
        }
      </Loaded>
    </Dialog>
  )
}

function Step({ table, action, summary, warnings, error }: PlannedStep): ReactNode {
  return (
    <li className="grid grid-cols-[12rem_6rem_1fr] items-baseline gap-3 py-2">
      <span className="font-medium wrap-anywhere">{table}</span>
      <span>{action ? actions[action] : <Badge tone="danger">{error ? 'Fails' : 'Skipped'}</Badge>}</span>
      <div className="min-w-0 space-y-1 wrap-anywhere">
        {summary && <p>{summary}</p>}
        {warnings.map((warning) => (
          <p key={warning} className="text-xs text-warning">
            {warning}
          </p>
        ))}
        {error && <ProblemView problem={error} />}
      </div>
    </li>
  )
}
