import { stat } from 'node:fs/promises'
import type { Run, RunStatus } from '@shared/contract/runs'
import { isSchedule, type Trigger } from '@shared/pipeline/trigger-schema'
import { resolveInside } from '../../system/paths'
import { type Pipeline, pipelineFile } from '../definition/pipeline'
import type { Runner } from '../run/runner'

/** How many runs that crashed in a row are looked past. */
const RECENT_RUNS = 3

/** Passes over a run that a crash cut short, so that its work is still owed. */
export async function newestRun(
  runner: Runner,
  { name, spec }: Pipeline,
  status?: RunStatus,
): Promise<Run | null> {
  // After a rename by hand, the history has the old name until the next run.
  for (const pipeline of [name, ...(spec?.former_names.slice(-1) ?? [])]) {
    // The run itself reports a history that cannot be read.
    const runs = await runner.list({ pipeline, status, limit: RECENT_RUNS }).catch(() => [])
    if (runs.length > 0) return runs.find((run) => run.status !== 'interrupted') ?? null
  }
  return null
}

/** The time from which a trigger is owed a run when Tarn starts. */
export async function owedSince(
  root: string,
  { name }: Pipeline,
  trigger: Trigger,
  { lastRun, now }: { lastRun: Run | null; now: number },
): Promise<number> {
  if (lastRun) return Math.min(Date.parse(lastRun.startedAt), now)
  if (isSchedule(trigger) && 'every' in trigger) return 0
  return Math.min((await stat(await resolveInside(root, pipelineFile(name)))).mtimeMs, now)
}
