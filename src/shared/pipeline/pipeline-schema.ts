import { z } from 'zod'
import { chartSpecSchema } from '../chart-spec'
import { identifierSchema, tableNameSchema } from './names'
import { sourceSchema } from './source-schema'
import { tableSchema } from './table-schema'
import { durationSchema, retriesSchema, triggerSchema } from './trigger-schema'
import { vacuumSchema } from './vacuum-schema'

export const PIPELINE_FORMAT = 1

const parameterValueSchema = z.union([z.string(), z.number(), z.boolean()])

const parameterSchema = z.strictObject({
  description: z.string().optional().describe('Text for the window.'),
  value: parameterValueSchema.describe("What $name stands for in SQL. Its type is the parameter's type."),
  options: z.array(parameterValueSchema).min(1).optional().describe('The allowed values.'),
})

/** The whole of pipeline.yaml. */
export const pipelineSchema = z.strictObject({
  format: z.literal(PIPELINE_FORMAT).describe("The version of this file's format."),
  template: z
    .strictObject({
      name: z.string().describe("The template's name."),
      version: z.int().min(1).describe('The version that was copied.'),
    })
    .optional()
    .describe('Written by tarn add, so that a newer version of the template can be merged in.'),
  title: z.string().optional().describe('The name that the window shows.'),
  description: z.string().optional().describe('Text for the window.'),
  former_names: z
    .array(z.string())
    .default([])
    .describe('Written by Rename, oldest first. The tables built under these names are still its own.'),
  trigger: triggerSchema.optional().describe('When the pipeline runs by itself.'),
  timeout: durationSchema.optional().describe('How long a run may take, such as 10m.'),
  retries: retriesSchema.default(0).describe('How often a run that a trigger started is tried again.'),
  vacuum: vacuumSchema.optional().describe('When the files of old versions are deleted.'),
  parameters: z
    .record(identifierSchema, parameterSchema)
    .default({})
    .describe('By name: values that SQL reads as $name.'),
  sources: z
    .record(tableNameSchema, sourceSchema)
    .default({})
    .describe('By name: raw files that become a bronze table.'),
  views: z
    .record(
      identifierSchema,
      z.string().regex(/^[\w-]+\.(sql|csv)$/, 'Name a .sql or .csv file beside pipeline.yaml'),
    )
    .default({})
    .describe('By name: a .sql or .csv file beside pipeline.yaml. Only this pipeline sees a view.'),
  tables: z
    .record(tableNameSchema, tableSchema)
    .default({})
    .describe('By name: the table that NAME.sql, or a list of steps, computes.'),
  charts: z
    .array(chartSpecSchema)
    .default([])
    .describe('Shown under Charts. The first is also on the Overview.'),
})

export type ParameterValue = z.infer<typeof parameterValueSchema>
export type Parameter = z.infer<typeof parameterSchema>
export type PipelineSpec = z.infer<typeof pipelineSchema>
