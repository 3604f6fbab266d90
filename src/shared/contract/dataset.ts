import { z } from 'zod'
import { recipeSchema } from '../wrangler/step-schema'

/** Any set of rows that a grid or a chart can show. */
export const datasetSchema = z.discriminatedUnion('kind', [
  /** At its latest version, unless one is given. */
  z.object({ kind: z.literal('table'), name: z.string(), version: z.int().min(0).optional() }),
  /** The kept result of `sql.run`. */
  z.object({ kind: z.literal('query'), id: z.string() }),
  /** The rows that a Delta table has at `version` and lacks at `other`, duplicates counted. */
  z.object({
    kind: z.literal('difference'),
    table: z.string(),
    version: z.int().min(0),
    other: z.int().min(0),
  }),
  /** The raw rows that a source could not load: `file, line, text, reason`. */
  z.object({ kind: z.literal('rejected'), table: z.string() }),
  /** The rows that broke an expectation during a run. */
  z.object({ kind: z.literal('violations'), runId: z.int(), table: z.string(), expectation: z.string() }),
  /** A table after the wrangler's steps. */
  recipeSchema.extend({ kind: z.literal('wrangle') }),
  /** The marked rows that `wrangler.preview` kept. */
  z.object({ kind: z.literal('step-preview'), id: z.string() }),
])

export type Dataset = z.infer<typeof datasetSchema>
