import { ShieldAlert, ShieldCheck } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatShortCount } from '../ui/format'
import { brokenExpectations, expectationsMet, type StepOfRun } from './broken'
import { ViolationsButton } from './violations-button'

/** For a node of the graph: a tick, or the number of breaches, which opens their rows. */
export function ExpectationBadge({ runId, step }: StepOfRun): ReactNode {
  if (step.expectations.length === 0) return null
  const breaches = brokenExpectations(step).reduce((sum, { failedRows }) => sum + failedRows, 0)
  const met = expectationsMet(step)
  if (breaches === 0) {
    return (
      <span role="img" aria-label={met} title={met} className="relative text-success">
        <ShieldCheck />
      </span>
    )
  }
  const label = `${met}. Show the offending rows`
  return (
    <ViolationsButton
      runId={runId}
      step={step}
      title={label}
      aria-label={label}
      className="relative -mr-1 flex items-center gap-0.5 bg-warning/10 px-1 font-medium hover:bg-warning/20"
    >
      <ShieldAlert />
      {formatShortCount(breaches)}
    </ViolationsButton>
  )
}
