import { z } from 'zod'
import { layerSchema } from '../contract/tables'
import { stepsSchema } from '../wrangler/step-schema'
import { identifierSchema, oneOrMany } from './names'

export const writeModeSchema = z.enum(['overwrite', 'append', 'merge'])

export const expectationActionSchema = z.enum(['warn', 'drop', 'fail'])

const expectationSchema = z.strictObject({
  name: identifierSchema,
  /** A SQL predicate. A row for which it is false or null breaks the expectation. */
  check: z.string().min(1),
  action: expectationActionSchema.default('warn'),
  /** Checks the rows of this input before the SELECT sees them, rather than the result. */
  input: z.string().optional(),
})

const grainSchema = z.enum(['minute', 'hour', 'day', 'month', 'year'])

const reachSchema = z
  .string()
  .regex(/^\d{1,6} (minute|hour|day)s?$/, 'Write a span such as "24 hours" or "1 day"')

const incrementalSchema = z.strictObject({
  /** The inputs that are read by time range. Needed only where the table has several. */
  input: oneOrMany(z.string()).optional(),
  /** The inputs' date or timestamp column. */
  time: z.string(),
  /** The result's date or timestamp column, if it has another name. */
  output_time: z.string().optional(),
  grain: grainSchema,
  /** How far before and after its own period a result row looks at the input. */
  look_back: reachSchema.optional(),
  look_ahead: reachSchema.optional(),
})

export const tableSchema = z.strictObject({
  description: z.string().optional(),
  layer: layerSchema,
  write: writeModeSchema.default('overwrite'),
  keys: z.array(z.string()).default([]),
  partition_by: z.array(z.string()).default([]),
  incremental: incrementalSchema.optional(),
  expectations: z.array(expectationSchema).default([]),
  /** A table and the wrangler's steps on it, in place of a .sql file. */
  from: z.string().min(1).optional(),
  steps: stepsSchema.optional(),
})

export type ExpectationAction = z.infer<typeof expectationActionSchema>
export type Expectation = z.infer<typeof expectationSchema>
export type Grain = z.infer<typeof grainSchema>
export type IncrementalSpec = z.infer<typeof incrementalSchema>
export type TableSpec = z.infer<typeof tableSchema>
