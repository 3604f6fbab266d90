import { z } from 'zod'

/** Any set of rows that a grid or a chart can show. */
export const datasetSchema = z.discriminatedUnion('kind', [
  /** At its latest version, unless one is given. */
  z.object({ kind: z.literal('table'), name: z.string(), version: z.int().min(0).optional() }),
  /** The kept result of `sql.run`. */
  z.object({ kind: z.literal('query'), id: z.string() }),
  /** The raw rows that a source could not load: `file, line, text, reason`. */
  z.object({ kind: z.literal('rejected'), table: z.string() }),
  /** The rows that broke an expectation during a run. */
  z.object({ kind: z.literal('violations'), runId: z.int(), table: z.string(), expectation: z.string() }),
])

export type Dataset = z.infer<typeof datasetSchema>
