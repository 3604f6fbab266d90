import type { Run, RunTrigger } from '@shared/contract/runs'
import { toProblem } from '@shared/errors'
import { isSchedule, type Trigger } from '@shared/pipeline/trigger-schema'
import type { Runner } from '../run/runner'
import type { Attempt } from './armed-trigger'
import type { Clock } from './clock'

/** A stream that was cancelled still has data to load. Turning triggers off is what stops it. */
const RESUME_MS = 30_000

interface Options {
  runner: Runner
  clock: Clock
  signal: AbortSignal
  /** The pipeline's newest run when this one was found to be due. */
  lastRun: Run | null
}

/** Runs a pipeline once for its trigger. Never throws. */
export async function runTriggered(
  pipeline: string,
  trigger: Trigger,
  { runner, clock, signal, lastRun }: Options,
): Promise<Attempt> {
  let lookAgainAt: number | null = null
  const lookAgainIn = (ms: number): void =>
    void (lookAgainAt = Math.min(lookAgainAt ?? Infinity, clock.now() + ms))
  const isStillDue = async (): Promise<boolean> => {
    if (trigger === 'continuous') return true
    const [newest] = await runner.list({ pipeline, limit: 1 }).catch(() => [])
    const hasEnded = newest && newest.status !== 'running' && newest.status !== 'interrupted'
    return !hasEnded || newest.id === lastRun?.id
  }
  try {
    const [run] = await runner.run({
      pipelines: [pipeline],
      full: false,
      trigger: kindOf(trigger),
      background: { isPoll: trigger === 'continuous' || 'every' in trigger, signal, isStillDue, lookAgainIn },
    })
    if (run?.status === 'cancelled' && trigger === 'continuous') lookAgainIn(RESUME_MS)
    if (run?.status !== 'failed') return { problem: null, lookAgainAt }
    const problem = run.error ?? run.steps.find(({ error }) => error)?.error
    return { problem: problem ?? { message: 'The run failed.' }, lookAgainAt }
  } catch (error) {
    const problem = toProblem(error)
    return { problem: problem.code === 'cancelled' ? null : problem, lookAgainAt }
  }
}

function kindOf(trigger: Trigger): RunTrigger {
  if (trigger === 'continuous') return 'continuous'
  return isSchedule(trigger) ? 'schedule' : 'after'
}
