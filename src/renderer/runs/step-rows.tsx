import type { Step } from '@shared/contract/runs'
import type { Layer } from '@shared/contract/tables'
import { Clock } from 'lucide-react'
import type { ReactNode } from 'react'
import { RouteLink } from '../app/route-link'
import { ExpectationLine } from '../expectations/expectation-line'
import { LayerMark } from '../ui/layer'
import { Status } from '../ui/status'
import { Progress } from './progress'
import { StepCells, StepHeadings } from './step-cells'
import { StepNotes } from './step-notes'

export function StepTable({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <table aria-label={label} className="list-table">
      <thead>
        <tr>
          <th>Table</th>
          <th className="w-29">Status</th>
          <StepHeadings />
        </tr>
      </thead>
      {children}
    </table>
  )
}

interface Props {
  table: string
  layer: Layer
  /** Left out for a table that the run did not include. */
  step: Step | undefined
  runId: number | undefined
  /** Whether the table has gone out of date since, which is then its status. */
  isStale?: boolean
  /** Stands after the table's name. */
  action?: ReactNode
  /** Follows the step's own notes. */
  children?: ReactNode
}

/** One table of a StepTable: a row of numbers, and under it what happened. */
export function StepRows({ table, layer, step, runId, isStale, action, children }: Props): ReactNode {
  return (
    <tbody className="border-t">
      <tr className="*:pt-2">
        <th scope="row" aria-label={table}>
          <div className="flex items-center gap-1.5">
            <LayerMark layer={layer} />
            <RouteLink to={{ screen: 'table', name: table }} title={table}>
              {table}
            </RouteLink>
            {action}
          </div>
        </th>
        <td>
          <div className="flex text-muted">
            {isStale ? (
              <span className="flex items-center gap-1.5 text-warning">
                <Clock />
                Stale
              </span>
            ) : step ? (
              <Status status={step.status} />
            ) : (
              'Not run'
            )}
          </div>
        </td>
        <StepCells step={step} />
      </tr>
      <tr>
        <td colSpan={7} className="pt-0.5 pb-2">
          <div className="space-y-1 pl-5">
            {step?.status === 'running' && (
              <Progress label={`Progress of ${table}`} fraction={step.progress} />
            )}
            {step?.summary && !isStale && <p className="text-xs text-muted wrap-anywhere">{step.summary}</p>}
            {step && <StepNotes step={step} />}
            {step && runId !== undefined && <ExpectationLine runId={runId} step={step} />}
            {children}
          </div>
        </td>
      </tr>
    </tbody>
  )
}
