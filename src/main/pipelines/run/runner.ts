import pLimit from 'p-limit'
import type { Run, RunTrigger } from '@shared/contract/runs'
import { HistoryWriter } from '../../history/history-writer'
import { readRuns, type RunFilter } from '../../history/read-runs'
import { acquireLock } from '../../history/run-lock'
import { pipelineNames } from '../definition/load-pipelines'
import type { Pipeline } from '../definition/pipeline'
import { PipelineCache } from '../definition/pipeline-cache'
import type { Engine } from '../engine'
import { readOwners } from '../owners'
import { inputWarnings } from './input-warnings'
import { runPipeline } from './run-pipeline'
import { RunRecorder, UNRECORDED } from './run-recorder'
import { type SelectedPipeline, selectWork, type WorkRequest } from './select-work'

export interface RunRequest extends WorkRequest {
  full: boolean
  /** With `full`: the rows that `keep_missing` keeps stay. */
  keepRows?: boolean
  trigger: RunTrigger
  background?: Background
}

/** What a trigger adds to its request. */
export interface Background {
  /** A poll that finds nothing to do leaves no run. */
  isPoll: boolean
  /** Cancels this request alone. */
  signal: AbortSignal
  /** Asked with the lock in hand, because another process may just have made this run. */
  isStillDue: () => Promise<boolean>
  lookAgainIn: (ms: number) => void
}

/** A trigger tries again by itself, and must not keep the user's own requests in the queue. */
const BACKGROUND_PATIENCE_MS = 100

const HOLDERS: Record<RunTrigger, string> = {
  manual: 'a Tarn window',
  cli: 'the tarn command',
  continuous: 'a continuous run',
  schedule: 'a scheduled run',
  after: 'a run that follows another',
}

/** Runs a folder's pipelines, one request at a time. */
export class Runner {
  private readonly queue = pLimit(1)
  private cancellation = new AbortController()
  private active: Run | null = null
  private readonly pipelines: PipelineCache

  constructor(private readonly engine: Engine) {
    this.pipelines = new PipelineCache(engine.database)
  }

  run(request: RunRequest): Promise<Run[]> {
    const { signal } = this.cancellation
    return this.queue(async () => {
      const saved = await this.pipelines.load()
      const selected = await selectWork(this.engine, saved, request)
      const { background } = request
      background?.signal.throwIfAborted()
      const work = async (): Promise<Run[]> =>
        background && !(await background.isStillDue()) ? [] : this.runChain(saved, selected, request, signal)
      return this.locked(HOLDERS[request.trigger], work, signal, background && BACKGROUND_PATIENCE_MS)
    })
  }

  /** Does other work on the tables while no run is in progress, here or in another process. */
  exclusively<Result>(holder: string, work: () => Promise<Result>): Promise<Result> {
    const { signal } = this.cancellation
    return this.queue(() => this.locked(holder, work, signal))
  }

  /** Stops the run in progress and those that wait, and returns when they have ended. */
  async cancel(): Promise<void> {
    this.cancellation.abort()
    this.cancellation = new AbortController()
    await this.idle()
  }

  /** Returns when all that has been asked for so far has ended. */
  idle(): Promise<void> {
    return this.queue(() => undefined)
  }

  /** The history, with the run in progress as it stands this instant. */
  async list(filter: RunFilter): Promise<Run[]> {
    const runs = await readRuns(this.engine.database.root, filter)
    return runs.map((run) => (run.id === this.active?.id ? this.active : run))
  }

  private async locked<Result>(
    holder: string,
    work: () => Promise<Result>,
    signal: AbortSignal,
    patienceMs?: number,
  ): Promise<Result> {
    const release = await acquireLock(this.engine.database.root, holder, signal, {
      patienceMs,
      onWait: (other) => this.engine.emit({ type: 'folder-busy', holder: other }),
    })
    try {
      return await work()
    } finally {
      release()
    }
  }

  /** A rename that was cut short, or made by hand, leaves the runs under the old name. */
  private async finishRenames(history: HistoryWriter): Promise<void> {
    const { root } = this.engine.database
    for (const { name, formerNames } of (await readOwners(root)).renamed) {
      const former = formerNames.at(-1)
      if (former && !history.hasRuns(name) && !(await pipelineNames(root)).includes(former))
        history.moveRuns(former, name)
    }
  }

  private async runChain(
    saved: Pipeline[],
    selected: SelectedPipeline[],
    request: RunRequest,
    signal: AbortSignal,
  ): Promise<Run[]> {
    const history = await HistoryWriter.open(this.engine.database.root)
    const announce = (run: Run): void => {
      this.active = run
      this.engine.emit({ type: 'run-changed', run })
    }
    try {
      await this.finishRenames(history)
      const runs: Run[] = []
      const options = {
        keepRows: request.keepRows ?? false,
        warnings: await inputWarnings(this.engine, saved, selected),
        streaming: request.trigger === 'continuous',
        cancellations: request.background ? [signal, request.background.signal] : [signal],
        lookAgainIn: request.background?.lookAgainIn,
        unavailable: new Set<string>(),
      }
      for (const pipeline of selected) {
        // A request that is cancelled before it begins still leaves one run, which says so.
        if (signal.aborted && runs.length > 0) break
        const full = request.full && !pipeline.isUpstream
        runs.push(
          await runPipeline(
            this.engine,
            pipeline,
            new RunRecorder(history, announce, pipeline, {
              ...request,
              full,
              isPoll: request.background?.isPoll,
            }),
            { ...options, full },
          ),
        )
      }
      return runs.filter(({ id }) => id !== UNRECORDED)
    } finally {
      this.active = null
      history.close()
    }
  }
}
