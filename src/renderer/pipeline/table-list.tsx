import type { PipelineSummary } from '@shared/contract/pipelines'
import { Clock } from 'lucide-react'
import type { ReactNode } from 'react'
import { standingStep } from '../runs/run-facts'
import { StepRows, StepTable } from '../runs/step-rows'
import { Section } from '../ui/section'

/** A pipeline's tables in running order, with what its last run did to each. */
export function TableList({ pipeline: { tables, lastRun } }: { pipeline: PipelineSummary }): ReactNode {
  return (
    <Section title="Tables">
      <div className="card">
        <StepTable label="Tables">
          {tables.map((table) => {
            const { name, layer, description, stale, rows } = table
            const step = standingStep(lastRun, table)
            return (
              <StepRows key={name} table={name} layer={layer} step={step} runId={lastRun?.id}>
                {!step?.summary && step?.status !== 'running' && description && (
                  <p className="text-xs text-muted">{description}</p>
                )}
                {stale && rows !== null && lastRun?.status !== 'running' && (
                  <p className="flex gap-1.5 text-xs text-warning">
                    <Clock className="mt-px" />
                    Stale: {stale}
                  </p>
                )}
              </StepRows>
            )
          })}
        </StepTable>
      </div>
    </Section>
  )
}
