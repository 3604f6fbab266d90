import { z } from 'zod'
import type { Cell } from '../columns'
import type { Problem } from '../errors'
import { takes } from './request'
import { runChoiceSchema, type StepAction } from './runs'
import type { Layer } from './tables'

/** How a table takes in changes, as its SQL allows. */
export interface RefreshRules {
  /** For a change of that input alone. */
  inputs: { input: string; isIncremental: boolean; summary: string }[]
  /** Where the SQL contradicts the table's `incremental` setting. */
  warning: string | null
}

export interface PlannedStep {
  table: string
  layer: Layer
  /** Null where the step would fail or be skipped. */
  action: StepAction | null
  /** Such as "Append the new rows", or "Recompute from all rows: it has a LIMIT". */
  summary: string | null
  warnings: string[]
  error: Problem | null
}

/** What a run of one pipeline would do. */
export interface RunPlan {
  pipeline: string
  /** Why its files are invalid. */
  error: Problem | null
  steps: PlannedStep[]
}

/** How many of a table's differing rows are listed. */
export const LISTED_DIFFERENCES = 20

export interface VerifiedTable {
  pipeline: string
  table: string
  /** `skipped` is for a table that cannot be compared, such as one that is not built yet. */
  status: 'same' | 'different' | 'skipped' | 'failed'
  /** Why it was skipped, or what may explain its differences. */
  note: string | null
  storedRows: number
  /** Rows that the recomputation gives and the table lacks. */
  missingRows: number
  /** Rows that the table holds and the recomputation does not give. */
  extraRows: number
  columns: string[]
  /** The first of those rows. */
  differences: { side: 'missing' | 'extra'; cells: Cell[] }[]
  error: Problem | null
}

export const refreshRequests = {
  /** What `runs.start` would do with the same request. Writes nothing. */
  'refresh.plan': takes(runChoiceSchema).returns<RunPlan[]>(),
  /** Recomputes each table in scratch space, and compares it with its stored rows. No names means all. */
  'refresh.verify': takes(z.object({ pipelines: z.array(z.string()).default([]) })).returns<
    VerifiedTable[]
  >(),
}
