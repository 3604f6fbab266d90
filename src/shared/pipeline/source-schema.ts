import { z } from 'zod'
import { oneOrMany } from './names'
import { readSettingsSchema } from './read-settings'

const columnTypeSchema = z
  .string()
  .regex(
    /^(string|boolean|int|long|double|date|timestamp|decimal\(\d{1,2}, ?\d{1,2}\))$/,
    'Use string, boolean, int, long, double, decimal(p,s), date or timestamp',
  )

export const sourceColumnSchema = z.strictObject({
  type: columnTypeSchema,
  /** Other accepted headers, or paths into JSON such as `weather[0].main`. The column's own name is tried first, then these in order. */
  aliases: z.array(z.string().min(1)).default([]),
  /** Serves files that have no such column. `$name` stands for a parameter; an empty one is no default. */
  default: z.union([z.string(), z.number(), z.boolean()]).optional(),
  /** When false, a file without the column loads with nulls. */
  required: z.boolean().default(true),
})

export const sourceSchema = z.strictObject({
  description: z.string().optional(),
  /** Globs relative to the lakehouse. */
  files: oneOrMany(z.string().min(1)),
  columns: z.record(z.string().min(1), sourceColumnSchema).default({}),
  /** Whether columns that are not declared are loaded too, with inferred types. */
  extra_columns: z.boolean().default(false),
  /** A top-level JSON key. Where an object holds an array there, each item is a row. */
  unnest: z.string().min(1).optional(),
  ...readSettingsSchema.shape,
  load: z.enum(['incremental', 'full']).default('incremental'),
  keep_missing: z.boolean().default(false),
})

export type SourceColumn = z.infer<typeof sourceColumnSchema>
export type SourceSpec = z.infer<typeof sourceSchema>
