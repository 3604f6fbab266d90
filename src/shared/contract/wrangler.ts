import { z } from 'zod'
import type { Column } from '../columns'
import type { Problem } from '../errors'
import { type JoinKey, joinKeysSchema } from '../wrangler/row-steps'
import { type Recipe, recipeSchema, stepSchema } from '../wrangler/step-schema'
import type { ColumnChanges } from './column-changes'
import type { Dataset } from './dataset'
import { takes } from './request'
import { type TableSettings, tableSettingsSchema } from './sql'

export interface StepState {
  /** The columns after it. A step that is off or broken passes on those that it was given. */
  columns: Column[]
  /** `blocked` comes after a broken step. */
  status: 'ok' | 'off' | 'broken' | 'blocked'
  error: Problem | null
}

export interface RecipeDescription {
  /** The columns of `from`. */
  input: Column[]
  steps: StepState[]
  /** Of the steps before the first broken one. */
  sql: string
}

export interface StepPreview {
  /** The marked rows. Its last column is `MARK_COLUMN`. */
  dataset: Dataset
  /** Without the mark. They include the columns that would go. */
  columns: (Column & { change: 'added' | 'removed' | null })[]
  /** Both are exact, also when the rows shown are a sample. */
  rowsBefore: number
  rowsAfter: number
  /** How many rows are shown, where that is not all of them. */
  sample: number | null
  /** For `change_type`: the values, among all rows, that cannot be converted. */
  failures: { count: number; examples: string[] } | null
}

export interface DistinctValues {
  /** The most frequent first, without the missing value. */
  values: { value: string; rows: number }[]
  /** Whether there are others. */
  more: boolean
}

/** Of all the rows before a join. */
export interface JoinMatches {
  rows: number
  matched: number
  /** Those that match several rows of the other table, and so would be repeated. */
  repeated: number
  /** The most frequent keys that match nothing. */
  unmatched: string[]
}

export interface SavedRecipe extends Recipe, TableSettings {
  /** Stands for the table's entry as it was read. A save is refused with `conflict` once that has changed. */
  revision: string
}

const savedTable = z.object({ pipeline: z.string(), name: z.string() })

export const wranglerRequests = {
  /** Checks every step without reading a row. */
  'wrangler.describe': takes(recipeSchema).returns<RecipeDescription>(),
  /** What `step` would do after `steps`. Fails with the step's own error. */
  'wrangler.preview': takes(recipeSchema.extend({ step: stepSchema })).returns<StepPreview>(),
  /** For one-hot and pivot, or with a delimiter for multi-label. */
  'wrangler.values': takes(
    recipeSchema.extend({
      column: z.string(),
      delimiter: z.string().min(1).optional(),
      limit: z.int().min(1).max(500).default(100),
    }),
  ).returns<DistinctValues>(),
  /** The likeliest key for a join with `table`, by the columns' names and their first values. */
  'wrangler.joinKey': takes(recipeSchema.extend({ table: z.string() })).returns<JoinKey | null>(),
  'wrangler.joinMatches': takes(
    recipeSchema.extend({ table: z.string(), keys: joinKeysSchema }),
  ).returns<JoinMatches>(),
  /** Adds a table, or with `revision` saves an opened one again under the same name. It runs nothing. */
  'wrangler.save': takes(
    tableSettingsSchema.extend({
      ...recipeSchema.shape,
      revision: z.string().optional(),
      /** Also rewrites the users of the columns that the steps now rename. */
      carry: z.boolean().optional(),
    }),
  ).returns<SavedRecipe>(),
  /** The columns of an opened table that these steps would rename or drop, and all that uses them. */
  'wrangler.columnChanges': takes(
    tableSettingsSchema.extend({ ...recipeSchema.shape, revision: z.string() }),
  ).returns<ColumnChanges>(),
  'wrangler.open': takes(savedTable).returns<SavedRecipe>(),
  /** Replaces a saved table's steps with a .sql file that holds their SQL. */
  'wrangler.convertToSql': takes(savedTable.extend({ revision: z.string() })).returns<{ file: string }>(),
}
