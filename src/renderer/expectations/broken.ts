import type { ExpectationResult, Step } from '@shared/contract/runs'
import { plural } from '@shared/plural'

export interface StepOfRun {
  runId: number
  step: Step
}

export function brokenExpectations({ expectations }: Step): ExpectationResult[] {
  return expectations.filter(({ failedRows }) => failedRows > 0)
}

export function expectationsMet(step: Step): string {
  const total = step.expectations.length
  return `${total - brokenExpectations(step).length} of ${plural(total, 'expectation')} met`
}
