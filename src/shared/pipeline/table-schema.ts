import { z } from 'zod'
import { layerSchema } from '../contract/tables'
import { stepsSchema } from '../wrangler/step-schema'
import { identifierSchema, oneOrMany } from './names'

export const writeModeSchema = z.enum(['overwrite', 'append', 'merge'])

export const expectationActionSchema = z.enum(['warn', 'drop', 'fail'])

const columnsSchema = oneOrMany(z.string().min(1))

const referenceSchema = z.strictObject({
  columns: columnsSchema.describe("This table's columns."),
  table: z.string().min(1).describe('The table or view in which their values must occur.'),
  to: columnsSchema.optional().describe("That table's columns, if they have other names."),
})

const expectationSchema = z.strictObject({
  name: identifierSchema.describe('Unique in its table.'),
  description: z
    .string()
    .min(1)
    .optional()
    .describe('What it means when this is broken. Messages give it in place of the rule.'),
  check: z
    .string()
    .min(1)
    .optional()
    .describe('A SQL predicate. A row for which it is false or null breaks the expectation.'),
  unique: columnsSchema
    .optional()
    .describe('In place of check: no two rows agree in these columns. Rows with a null there are exempt.'),
  references: referenceSchema
    .optional()
    .describe('In place of check: each row has a match in another table. Rows with a null there are exempt.'),
  min_rows: z.int().min(1).optional().describe('In place of check: the table has at least this many rows.'),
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

const changesSchema = z.strictObject({
  keys: columnsSchema.describe('The columns that say which thing an event is about.'),
  order_by: z
    .string()
    .min(1)
    .describe('The column that puts its events in order, such as a time or a number.'),
  delete_when: z.string().min(1).optional().describe('A SQL predicate that is true for a delete.'),
  history: z
    .boolean()
    .default(false)
    .describe('Keeps a row for each period, with valid_from and valid_to, and not only the latest.'),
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
    .describe('Keeps the table in order of time, and refreshes it by period where the SQL allows.'),
  expectations: z.array(expectationSchema).default([]).describe('Checks on rows, and on the whole table.'),
  from: z.string().min(1).optional().describe('The table that the steps or the changes start from.'),
  steps: stepsSchema.optional().describe("The wrangler's steps, in place of a .sql file."),
  changes: changesSchema
    .optional()
    .describe("Treats the rows of from as events, and keeps each key's latest one, or its history."),
})

export type ExpectationAction = z.infer<typeof expectationActionSchema>
export type Expectation = z.infer<typeof expectationSchema>
export type IncrementalSpec = z.infer<typeof incrementalSchema>
export type ChangesSpec = z.infer<typeof changesSchema>
export type TableSpec = z.infer<typeof tableSchema>
