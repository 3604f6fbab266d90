import type { PipelineTable } from '@shared/contract/pipelines'
import type { Run, Step } from '@shared/contract/runs'
import type { Problem } from '@shared/errors'
import { plural } from '@shared/plural'

/** The cause of a failed run: its own error, or that of the first step to fail. */
export function problemOf(run: Run | null): Problem | null {
  if (run?.status !== 'failed') return null
  return run.error ?? run.steps.find(({ status }) => status === 'failed')?.error ?? null
}

/** Whether the step's row counts mean anything. */
export function changedTable(step: Step): boolean {
  return step.status === 'succeeded' && step.action !== 'unchanged'
}

/** What a run did to a table, unless the table has been erased since. */
export function standingStep(run: Run | null, { name, rows }: PipelineTable): Step | undefined {
  const step = run?.steps.find(({ table }) => table === name)
  const isErased = rows === null && step?.status === 'succeeded' && run?.status !== 'running'
  return isErased ? undefined : step
}

export function finishedSteps({ steps }: Run): number {
  return steps.filter(({ status }) => status !== 'pending' && status !== 'running').length
}

/** What the runs did, provided that all of them succeeded. */
export function outcomeOf(runs: Run[]): string | null {
  if (runs.length === 0 || runs.some(({ status }) => status !== 'succeeded')) return null
  const changed = runs.flatMap(({ steps }) => steps).filter(changedTable)
  if (changed.length === 0) return 'Nothing new to load'
  const updated = `Updated ${plural(changed.length, 'table')}`
  const rejected = changed.reduce((rows, { rowsRejected }) => rows + rowsRejected, 0)
  return rejected > 0 ? `${updated}, and rejected ${plural(rejected, 'row')}` : updated
}
