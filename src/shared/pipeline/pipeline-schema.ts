import { z } from 'zod'
import { chartSpecSchema } from '../chart-spec'
import { identifierSchema } from './names'
import { sourceSchema } from './source-schema'
import { tableSchema } from './table-schema'
import { durationSchema, retriesSchema, triggerSchema } from './trigger-schema'

export const PIPELINE_FORMAT = 1

const parameterValueSchema = z.union([z.string(), z.number(), z.boolean()])

const parameterSchema = z.strictObject({
  description: z.string().optional(),
  /** Its type is the parameter's type. */
  value: parameterValueSchema,
  options: z.array(parameterValueSchema).min(1).optional(),
})

/** The whole of pipeline.yaml. */
export const pipelineSchema = z.strictObject({
  format: z.literal(PIPELINE_FORMAT),
  title: z.string().optional(),
  description: z.string().optional(),
  /** Oldest first. The tables that it wrote under these names are still its own. */
  former_names: z.array(z.string()).default([]),
  trigger: triggerSchema.optional(),
  timeout: durationSchema.optional(),
  /** How often a run that a trigger started is tried again. */
  retries: retriesSchema.default(0),
  parameters: z.record(identifierSchema, parameterSchema).default({}),
  sources: z.record(identifierSchema, sourceSchema).default({}),
  /** Name to a .sql or .csv file beside pipeline.yaml. Only this pipeline's SQL sees a view. */
  views: z
    .record(
      identifierSchema,
      z.string().regex(/^[\w-]+\.(sql|csv)$/, 'Name a .sql or .csv file beside pipeline.yaml'),
    )
    .default({}),
  tables: z.record(identifierSchema, tableSchema).default({}),
  charts: z.array(chartSpecSchema).default([]),
})

export type ParameterValue = z.infer<typeof parameterValueSchema>
export type Parameter = z.infer<typeof parameterSchema>
export type PipelineSpec = z.infer<typeof pipelineSchema>
