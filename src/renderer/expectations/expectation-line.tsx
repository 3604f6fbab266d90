import { ShieldAlert, ShieldCheck } from 'lucide-react'
import type { ReactNode } from 'react'
import { brokenExpectations, expectationsMet, type StepOfRun } from './broken'
import { ViolationsButton } from './violations-button'

/** For a list of steps, whose warnings already name each broken expectation. */
export function ExpectationLine({ runId, step }: StepOfRun): ReactNode {
  if (step.expectations.length === 0) return null
  const isBroken = brokenExpectations(step).length > 0
  return (
    <p className="flex items-center gap-1.5 text-xs text-muted">
      {isBroken ? <ShieldAlert className="text-warning" /> : <ShieldCheck className="text-success" />}
      <span title={step.expectations.map(({ name }) => name).join(', ')}>{expectationsMet(step)}</span>
      {isBroken && (
        <ViolationsButton runId={runId} step={step} className="underline underline-offset-2">
          Show the offending rows
        </ViolationsButton>
      )}
    </p>
  )
}
