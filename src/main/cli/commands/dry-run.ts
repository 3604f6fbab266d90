import type { RequestInput } from '@shared/contract'
import { describeProblem, TarnError } from '@shared/errors'
import { withFolder } from '../open-workspace'
import { note, print, printJson } from '../terminal'

/** Prints what `tarn run` would do. */
export async function dryRun(
  folder: string,
  request: RequestInput<'refresh.plan'>,
  json = false,
): Promise<void> {
  const plans = await withFolder(folder, (workspace) => workspace.call('refresh.plan', request))
  if (json) printJson(plans)
  for (const { pipeline, error, steps } of plans) {
    if (!json) print(pipeline)
    if (error) note(`  error: ${describeProblem(error)}`)
    for (const step of steps) {
      if (!json) print(`  ${step.table}: ${step.summary ?? 'Would fail'}`)
      for (const warning of step.warnings) note(`    warning: ${warning}`)
      if (step.error) note(`    error: ${describeProblem(step.error)}`)
    }
  }
  const failing = plans.filter(({ error, steps }) => error ?? steps.some((step) => step.error))
  if (failing.length > 0)
    throw new TarnError(`${failing.map(({ pipeline }) => pipeline).join(', ')} would not succeed.`)
}
