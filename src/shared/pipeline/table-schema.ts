import { z } from 'zod'
import { layerSchema } from '../contract/tables'
import { stepsSchema } from '../wrangler/step-schema'
import { identifierSchema, oneOrMany } from './names'

export const writeModeSchema = z.enum(['overwrite', 'append', 'merge'])

export const expectationActionSchema = z.enum(['warn', 'drop', 'fail'])

const expectationSchema = z.strictObject({
  name: identifierSchema.describe('Unique in its table.'),
  check: z
    .string()
    .min(1)
    .describe('A SQL predicate. A row for which it is false or null breaks the expectation.'),
  action: expectationActionSchema
    .default('warn')
    .describe('warn keeps the row, drop leaves it out, fail fails the step.'),
  input: z
    .string()
    .optional()
    .describe('Checks the rows of this input before the SELECT sees them, rather than the result.'),
  quiet: z
    .boolean()
    .optional()
    .describe('With drop: the rows are counted, but the run does not warn of them.'),
})

const grainSchema = z.enum(['minute', 'hour', 'day', 'month', 'year'])

const reachSchema = z
  .string()
  .regex(/^\d{1,6} (minute|hour|day)s?$/, 'Write a span such as "24 hours" or "1 day"')

const incrementalSchema = z.strictObject({
  input: oneOrMany(z.string())
    .optional()
    .describe('The inputs that are read by time range. Needed only where the table has several.'),
  time: z.string().describe("The inputs' date or timestamp column."),
  output_time: z
    .string()
    .optional()
    .describe("The result's date or timestamp column, if it has another name."),
  grain: grainSchema.describe('The period that is recomputed as one, in UTC.'),
  look_back: reachSchema
    .optional()
    .describe('How far before its own period a result row reads, such as 24 hours.'),
  look_ahead: reachSchema
    .optional()
    .describe('How far after its own period a result row reads, such as 1 day.'),
})

export const tableSchema = z.strictObject({
  description: z.string().optional().describe('Text for the window.'),
  layer: layerSchema.describe('Where the sidebar lists the table.'),
  write: writeModeSchema
    .default('overwrite')
    .describe('How changes are written. In every mode the table holds what its SELECT gives.'),
  keys: z
    .array(z.string())
    .default([])
    .describe('The columns that identify a row. Required with merge, and allowed only there.'),
  partition_by: z.array(z.string()).default([]).describe('The columns whose values get a folder each.'),
  incremental: incrementalSchema
    .optional()
    .describe('Recomputes only the periods in which input rows came or went.'),
  expectations: z.array(expectationSchema).default([]).describe('Checks on rows.'),
  from: z.string().min(1).optional().describe('The table that the steps start from.'),
  steps: stepsSchema.optional().describe("The wrangler's steps, in place of a .sql file."),
})

export type ExpectationAction = z.infer<typeof expectationActionSchema>
export type Expectation = z.infer<typeof expectationSchema>
export type IncrementalSpec = z.infer<typeof incrementalSchema>
export type TableSpec = z.infer<typeof tableSchema>
