import type { PipelineSummary } from '@shared/contract/pipelines'
import { tableFreshness } from '@shared/freshness'
import { Play } from 'lucide-react'
import type { ReactNode } from 'react'
import { standingStep } from '../runs/run-facts'
import { StepRows, StepTable } from '../runs/step-rows'
import { useRunner } from '../runs/use-runner'
import { IconButton } from '../ui/icon-button'
import { Section } from '../ui/section'
import { RefreshButtons } from './refresh-buttons'

/** A pipeline's tables in running order, with what its last run did to each. */
export function TableList({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const { tables, lastRun } = pipeline
  const { isRunning, run } = useRunner()
  return (
    <Section title="Tables" actions={<RefreshButtons pipeline={pipeline} />}>
      <div className="card">
        <StepTable label="Tables">
          {tables.map((table) => {
            const { name, layer, description, stale } = table
            const step = standingStep(lastRun, table)
            const isStale =
              lastRun?.status !== 'running' && tableFreshness(pipeline, table)?.state === 'stale'
            return (
              <StepRows
                key={name}
                table={name}
                layer={layer}
                step={step}
                runId={lastRun?.id}
                isStale={isStale}
                action={
                  <IconButton
                    icon={Play}
                    label="Build this table and what it needs"
                    className="-my-1"
                    disabled={isRunning}
                    onClick={() => run([], { tables: [name] })}
                  />
                }
              >
                {!step?.summary && step?.status !== 'running' && description && (
                  <p className="text-xs text-muted">{description}</p>
                )}
                {isStale && <p className="text-xs text-warning">Stale: {stale}</p>}
              </StepRows>
            )
          })}
        </StepTable>
      </div>
    </Section>
  )
}
