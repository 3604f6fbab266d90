import type { Step } from '@shared/contract/runs'
import type { DeltaStore } from '../../delta/delta-store'
import type { Database } from '../../duckdb/database'

/** What the runner lends to the step that builds one table. */
export interface StepContext {
  database: Database
  delta: DeltaStore
  pipeline: string
  /** Ask only when there is work: it enters a poll in the history. */
  runId: () => number
  /** Build from nothing, whatever is there. */
  full: boolean
  /** With `full`: a source carries over the rows that `keep_missing` keeps. */
  keepRows?: boolean
  /** True in a continuous run, whose files may still be being written. */
  streaming: boolean
  signal: AbortSignal
  /** Records counts, warnings and progress as they become known, so that a step that fails keeps them. */
  report: (update: StepUpdate) => void
}

export type StepUpdate = Partial<
  Pick<Step, 'progress' | 'rowsIn' | 'rowsOut' | 'rowsDropped' | 'rowsRejected' | 'expectations' | 'sql'>
> & { warning?: string }

export type StepOutcome = Pick<Step, 'action' | 'summary' | 'version'> & {
  /** Set where a streaming run left something waiting: run again after this long, even if no file changes. */
  lookAgainInMs?: number
}
