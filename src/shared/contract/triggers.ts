import { z } from 'zod'
import type { Problem } from '../errors'
import { durationSchema, retriesSchema, type Trigger, triggerSchema } from '../pipeline/trigger-schema'
import { takes } from './request'

/** `waiting` is for a folder that another process holds, and `failing` lasts until a run succeeds. */
export type TriggerState = 'off' | 'on' | 'waiting' | 'failing'

export interface TriggerStatus {
  pipeline: string
  /** With today's name of the pipeline that it follows. */
  trigger: Trigger | null
  timeout: string | null
  retries: number
  /** Such as "Every 15 minutes". */
  description: string
  state: TriggerState
  /** ISO 8601: the next scheduled run, or the next attempt after a failure. */
  nextRunAt: string | null
  /** Why it waits or fails. */
  problem: Problem | null
}

export interface TriggerPreview {
  description: string
  /** ISO 8601: the next few times of a cron schedule. */
  nextRuns: string[]
}

export const triggerRequests = {
  /** Has an entry for each valid pipeline, with a trigger or without. */
  'triggers.list': takes(z.object({})).returns<{ enabled: boolean; pipelines: TriggerStatus[] }>(),
  /** Turns the open folder's triggers on or off. The choice is stored outside the folder. */
  'triggers.enable': takes(z.object({ enabled: z.boolean() })).returns(),
  'triggers.preview': takes(z.object({ trigger: triggerSchema })).returns<TriggerPreview>(),
  /** Writes into pipeline.yaml, keeping its comments. */
  'triggers.configure': takes(
    z.object({
      pipeline: z.string(),
      trigger: triggerSchema.nullable(),
      timeout: durationSchema.nullable().default(null),
      retries: retriesSchema.default(0),
    }),
  ).returns(),
}
