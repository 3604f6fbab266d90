import type { Run, Step } from '@shared/contract/runs'
import { describeProblem } from '@shared/errors'
import { plural } from '@shared/plural'
import { duration } from './listing'
import { clearStatus, note, showStatus } from './terminal'

/** Gives a function to call with each state of each run. It reports every step once, as it ends. */
export function createRunReporter(): (run: Run) => void {
  const reported = new Set<string>()
  const once = (key: string, text: string): void => {
    if (!reported.has(key)) note(text)
    reported.add(key)
  }

  return (run) => {
    once(`${run.id}`, `Running ${run.pipeline}`)
    for (const step of run.steps) {
      if (step.status !== 'pending' && step.status !== 'running')
        once(`${run.id}/${step.table}`, describeStep(step))
    }
    if (run.error) once(`${run.id}!`, `  error: ${describeProblem(run.error)}`)
    const running = run.steps.filter(({ status }) => status === 'running')
    if (running.length > 0) showStatus(`  ${running.map(describeProgress).join(', ')}`)
    else clearStatus()
  }
}

function describeProgress({ table, progress }: Step): string {
  return progress === null ? `${table} …` : `${table} ${Math.round(progress * 100)}%`
}

function describeStep(step: Step): string {
  const counts = [
    plural(step.rowsOut, 'row'),
    step.rowsDropped > 0 && `${plural(step.rowsDropped, 'row')} dropped`,
    step.rowsRejected > 0 && `${plural(step.rowsRejected, 'row')} rejected`,
    duration(step.durationMs),
  ]
  const outcome = step.status === 'succeeded' ? (step.summary ?? 'Done') : step.status
  const hasWritten = step.status === 'succeeded' && step.action !== 'unchanged'
  return [
    `  ${step.table}: ${outcome}${hasWritten ? ` (${counts.filter(Boolean).join(', ')})` : ''}`,
    ...step.warnings.map((warning) => `    warning: ${warning}`),
    ...(step.error && step.status === 'failed' ? [`    error: ${describeProblem(step.error)}`] : []),
  ].join('\n')
}
