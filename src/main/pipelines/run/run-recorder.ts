import type { Run, RunStatus, RunTrigger, Step } from '@shared/contract/runs'
import type { HistoryWriter } from '../../history/history-writer'
import type { Pipeline, PipelineNode } from '../definition/pipeline'
import type { StepUpdate } from './step-context'

/** The id of a poll that has found nothing to do so far. */
export const UNRECORDED = 0

/** Each write waits for the disk, so steps that follow within this time share one. */
const SAVE_DELAY_MS = 250

/**
 * Holds the state of one run, stores it soon after a step begins and at its end, and announces every change.
 * A poll is neither stored nor announced until a step has work or fails.
 */
export class RunRecorder {
  private state: Run
  private readonly began = performance.now()
  private stepBegan = this.began
  private pendingSave?: NodeJS.Timeout

  constructor(
    private readonly history: HistoryWriter,
    private readonly announce: (run: Run) => void,
    { name, nodes, problem }: Pipeline,
    { trigger, full, isPoll }: { trigger: RunTrigger; full: boolean; isPoll?: boolean },
  ) {
    this.state = {
      id: UNRECORDED,
      pipeline: name,
      trigger,
      status: 'running',
      full,
      startedAt: new Date().toISOString(),
      durationMs: null,
      error: problem,
      steps: nodes.map(pendingStep),
    }
    if (!isPoll || problem) this.record()
  }

  /** Only a step that has work needs the id, so asking for it records the run. */
  get id(): number {
    this.record()
    return this.state.id
  }

  /** Also stores how the step before it ended, which saves a write. */
  beginStep(table: string): void {
    this.stepBegan = performance.now()
    this.change(table, () => ({ status: 'running', startedAt: new Date().toISOString() }))
    if (this.isRecorded) this.pendingSave ??= setTimeout(() => this.saveProgress(), SAVE_DELAY_MS)
  }

  report(table: string, { warning, ...update }: StepUpdate): void {
    if (update.progress !== undefined || update.rowsIn) this.record()
    this.change(table, ({ warnings }) => ({
      ...update,
      warnings: warning ? [...warnings, warning] : warnings,
    }))
  }

  endStep(table: string, ending: Pick<Step, 'status'> & Partial<Step>): void {
    if (ending.status === 'failed' || (ending.action && ending.action !== 'unchanged')) this.record()
    this.change(table, ({ startedAt }) => ({
      ...ending,
      progress: null,
      durationMs: startedAt ? since(this.stepBegan) : null,
    }))
  }

  end(): Run {
    clearTimeout(this.pendingSave)
    this.state = { ...this.state, status: finalStatus(this.state), durationMs: since(this.began) }
    if (!this.isRecorded) return this.state
    try {
      this.history.save(this.state)
    } finally {
      // Even with no room to store it, a window must learn that the run is over.
      this.announce(this.state)
    }
    return this.state
  }

  private get isRecorded(): boolean {
    return this.state.id !== UNRECORDED
  }

  private saveProgress(): void {
    this.pendingSave = undefined
    try {
      this.history.save(this.state)
    } catch {
      // The write at the run's end meets the same fault, and has a caller to tell.
    }
  }

  private record(): void {
    if (this.isRecorded) return
    this.state = { ...this.state, id: this.history.begin(this.state).id }
    this.announce(this.state)
  }

  private change(table: string, update: (step: Step) => Partial<Step>): void {
    const steps = this.state.steps.map((step) => (step.table === table ? { ...step, ...update(step) } : step))
    this.state = { ...this.state, steps }
    if (this.isRecorded) this.announce(this.state)
  }
}

function finalStatus({ error, steps }: Run): RunStatus {
  if (steps.some(({ status }) => status === 'cancelled')) return 'cancelled'
  return error || steps.some(({ status }) => status !== 'succeeded') ? 'failed' : 'succeeded'
}

function since(start: number): number {
  return Math.round(performance.now() - start)
}

function pendingStep({ name, layer }: PipelineNode): Step {
  return {
    table: name,
    layer,
    status: 'pending',
    action: null,
    summary: null,
    progress: null,
    startedAt: null,
    durationMs: null,
    rowsIn: 0,
    rowsOut: 0,
    rowsDropped: 0,
    rowsRejected: 0,
    version: null,
    expectations: [],
    warnings: [],
    sql: null,
    error: null,
  }
}
