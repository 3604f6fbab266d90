import { z } from 'zod'
import type { Problem } from '../errors'
import type { ExpectationAction } from '../pipeline/table-schema'
import { takes } from './request'
import type { Layer } from './tables'

export const runStatusSchema = z.enum(['running', 'succeeded', 'failed', 'cancelled', 'interrupted'])
export type RunStatus = z.infer<typeof runStatusSchema>

/** `skipped` means that the step did not run because one of its inputs failed. */
export type StepStatus = RunStatus | 'pending' | 'skipped'

export const runTriggerSchema = z.enum(['manual', 'cli', 'continuous', 'schedule', 'after'])
export type RunTrigger = z.infer<typeof runTriggerSchema>

/** How many runs the history keeps of each pipeline, trigger and status. */
export const KEPT_RUNS = 1000

/** What a step did to its table. */
export type StepAction = 'unchanged' | 'incremental' | 'rebuilt'

export interface ExpectationResult {
  name: string
  action: ExpectationAction
  failedRows: number
  /** For `min_rows`, where `failedRows` are the rows that the table is short of. */
  isShortfall?: boolean
}

export interface Step {
  table: string
  layer: Layer
  status: StepStatus
  action: StepAction | null
  /** A short account, such as "Loaded 3 new files" or "Rebuilt: the definition changed". */
  summary: string | null
  /** From 0 to 1 while the step runs, where DuckDB can tell. */
  progress: number | null
  startedAt: string | null
  durationMs: number | null
  rowsIn: number
  rowsOut: number
  /** Left out by expectations. */
  rowsDropped: number
  /** Raw rows that could not be parsed. */
  rowsRejected: number
  /** The table's Delta version after the step. */
  version: number | null
  expectations: ExpectationResult[]
  warnings: string[]
  sql: string | null
  error: Problem | null
}

/** One run of one pipeline. */
export interface Run {
  id: number
  pipeline: string
  trigger: RunTrigger
  status: RunStatus
  full: boolean
  /** ISO 8601. */
  startedAt: string
  durationMs: number | null
  /** A failure before any step, such as an invalid definition. */
  error: Problem | null
  steps: Step[]
}

/** The kept runs that one trigger started of one pipeline. */
export interface RunGroup {
  pipeline: string
  trigger: RunTrigger
  succeeded: number
  failed: number
  lastStartedAt: string
}

/** What to run, and how. */
export const runChoiceSchema = z.object({
  pipelines: z.array(z.string()).default([]),
  /** Only these tables, and those that they need from any pipeline. */
  tables: z.array(z.string()).default([]),
  /** Also runs the tables of other pipelines that these need. */
  upstream: z.boolean().default(false),
  /** As typed, for this run alone. */
  parameters: z.record(z.string(), z.string()).default({}),
  full: z.boolean().default(false),
  /** With `full`: the rows that `keep_missing` keeps stay. */
  keepRows: z.boolean().default(false),
})

export const runRequests = {
  /** Answers when the runs have ended; `run-changed` events tell the progress. No names means all. */
  'runs.start': takes(
    runChoiceSchema.extend({ trigger: z.enum(['manual', 'cli']).default('manual') }),
  ).returns<Run[]>(),
  /** Stops the run in progress and those that wait for it. */
  'runs.cancel': takes(z.object({})).returns(),
  /** Newest first. */
  'runs.list': takes(
    z.object({
      pipeline: z.string().optional(),
      status: runStatusSchema.optional(),
      trigger: runTriggerSchema.optional(),
      /** Leaves out most automatic runs, which `runs.groups` counts. */
      fold: z.boolean().optional(),
      limit: z.int().positive().optional(),
    }),
  ).returns<Run[]>(),
  'runs.groups': takes(z.object({})).returns<RunGroup[]>(),
  /** Tells of a damaged history. */
  'runs.notices': takes(z.object({})).returns<string[]>(),
}
