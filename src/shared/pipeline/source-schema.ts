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
  type: columnTypeSchema.describe('string, boolean, int, long, double, decimal(p,s), date or timestamp.'),
  aliases: z
    .array(z.string().min(1))
    .default([])
    .describe('Other headers, or JSON paths such as weather[0].main, tried in order after the name.'),
  default: z
    .union([z.string(), z.number(), z.boolean()])
    .optional()
    .describe(
      'Serves files that have no such column. $name stands for a parameter; an empty one is no default.',
    ),
  required: z.boolean().default(true).describe('When false, a file without the column loads with nulls.'),
})

export const sourceSchema = z.strictObject({
  description: z.string().optional().describe('Text for the window.'),
  files: oneOrMany(z.string().min(1)).describe('Globs or folders, relative to the lakehouse.'),
  columns: z
    .record(z.string().min(1), sourceColumnSchema)
    .default({})
    .describe('The declared columns, by name.'),
  extra_columns: z
    .boolean()
    .default(false)
    .describe('Whether columns that are not declared are loaded too, with inferred types.'),
  unnest: z
    .string()
    .min(1)
    .optional()
    .describe('A top-level JSON key. Where an object holds an array there, each item is a row.'),
  ...readSettingsSchema.shape,
  load: z
    .enum(['incremental', 'full'])
    .default('incremental')
    .describe('full reads every file again when any has changed.'),
  keep_missing: z.boolean().default(false).describe('Whether the rows of deleted files stay.'),
})

export type SourceColumn = z.infer<typeof sourceColumnSchema>
export type SourceSpec = z.infer<typeof sourceSchema>
