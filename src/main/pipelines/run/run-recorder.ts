import type { Run, RunStatus, RunTrigger, Step } from '@shared/contract/runs'
import type { HistoryWriter } from '../../history/history-writer'
import type { Pipeline, PipelineNode } from '../definition/pipeline'
import type { StepUpdate } from './step-context'

/** Holds the state of one run, stores it as steps begin and end, and announces every change. */
export class RunRecorder {
  private state: Run
  private readonly began = performance.now()
  private stepBegan = this.began

  constructor(
    private readonly history: HistoryWriter,
    private readonly announce: (run: Run) => void,
    { name, nodes, problem }: Pipeline,
    { trigger, full }: { trigger: RunTrigger; full: boolean },
  ) {
    this.state = history.begin({
      pipeline: name,
      trigger,
      status: 'running',
      full,
      startedAt: new Date().toISOString(),
      durationMs: null,
      error: problem,
      steps: nodes.map(pendingStep),
    })
    announce(this.state)
  }

  get id(): number {
    return this.state.id
  }

  /** Also stores how the step before it ended, which saves a write. */
  beginStep(table: string): void {
    this.stepBegan = performance.now()
    this.change(table, () => ({ status: 'running', startedAt: new Date().toISOString() }))
    this.history.save(this.state)
  }

  report(table: string, { warning, ...update }: StepUpdate): void {
    this.change(table, ({ warnings }) => ({
      ...update,
      warnings: warning ? [...warnings, warning] : warnings,
    }))
  }

  endStep(table: string, ending: Pick<Step, 'status'> & Partial<Step>): void {
    this.change(table, ({ startedAt }) => ({
      ...ending,
      progress: null,
      durationMs: startedAt ? since(this.stepBegan) : null,
    }))
  }

  end(): Run {
    this.state = { ...this.state, status: finalStatus(this.state), durationMs: since(this.began) }
    try {
      this.history.save(this.state)
    } finally {
      // Even with no room to store it, a window must learn that the run is over.
      this.announce(this.state)
    }
    return this.state
  }

  private change(table: string, update: (step: Step) => Partial<Step>): void {
    const steps = this.state.steps.map((step) => (step.table === table ? { ...step, ...update(step) } : step))
    this.state = { ...this.state, steps }
    this.announce(this.state)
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
