import { once } from 'node:events'
import path from 'node:path'
import type { AppEvent } from '@shared/contract/events'
import type { TriggerStatus } from '@shared/contract/triggers'
import { describeProblem, TarnError } from '@shared/errors'
import { pipelineNames } from '../../pipelines/definition/load-pipelines'
import { createWorkspace } from '../open-workspace'
import { createRunReporter } from '../run-progress'
import { note, print } from '../terminal'

/** Giving the command is the consent that the window asks for, so the user's settings play no part. */
export async function watch(folder: string, signal: AbortSignal): Promise<void> {
  const workspace = await createWorkspace({ remember: false, watch: true })
  try {
    await workspace.call('folder.open', { path: path.resolve(folder) })
    const { root, scheduler } = workspace.lakehouse
    if ((await pipelineNames(root)).length === 0)
      throw new TarnError('This folder has no pipelines.', { hint: 'Add one with tarn add.' })

    const [reportEvent, reportStatus] = [createEventReporter(), createStatusReporter()]
    workspace.subscribe((event) => {
      reportEvent(event)
      // The scheduler meets the same failure, and reports it.
      if (event.type === 'triggers-changed' && !signal.aborted)
        scheduler.list().then(reportStatus, () => null)
    })
    note(`Watching ${root}. Ctrl-C stops.`)
    scheduler.start({ fallback: 'continuous' })
    if (!signal.aborted) await once(signal, 'abort')
  } finally {
    await workspace.close()
  }
}

function createEventReporter(): (event: AppEvent) => void {
  let report = createRunReporter()
  return (event) => {
    if (event.type === 'trigger-failed')
      note(`error: ${event.title} failed. ${describeProblem(event.problem)}`)
    if (event.type !== 'run-changed') return
    const { run } = event
    report(run)
    if (run.status === 'running') return
    print([run.startedAt, run.pipeline, run.trigger, run.status].join(' '))
    // A reporter remembers every step that it has told of.
    report = createRunReporter()
  }
}

/** Tells of each trigger at the start, and again when its words or its state change. */
function createStatusReporter(): (statuses: TriggerStatus[]) => void {
  const told = new Map<string, string>()
  return (statuses) => {
    for (const { pipeline, description, state, nextRunAt, problem } of statuses) {
      const next = nextRunAt && `Next ${state === 'failing' ? 'attempt' : 'run'}: ${nextRunAt}.`
      const line = [`${pipeline}: ${description}.`, state === 'waiting' && 'Waiting.', problem?.message, next]
      const key = [description, state, nextRunAt !== null, problem?.message].join()
      if (told.get(pipeline) !== key) note(line.filter(Boolean).join(' '))
      told.set(pipeline, key)
    }
  }
}
