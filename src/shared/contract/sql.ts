import { z } from 'zod'
import type { Column } from '../columns'
import { takes } from './request'
import { layerSchema } from './tables'

export interface QueryResult {
  /** Names the rows, as the dataset `{ kind: 'query', id }`. */
  id: string
  columns: Column[]
  rows: number
  durationMs: number
}

export const pastQuerySchema = z.object({
  sql: z.string(),
  /** ISO 8601. */
  ranAt: z.iso.datetime(),
  /** Null if it failed or was cancelled. */
  rows: z.number().nullable(),
})
export type PastQuery = z.infer<typeof pastQuerySchema>

export const sqlRequests = {
  /** Computes a SELECT once and keeps its rows. The caller picks `id`, to know its `query-progress` events. */
  'sql.run': takes(z.object({ id: z.string().min(1).max(100), sql: z.string() })).returns<QueryResult>(),
  /** The open folder's queries, newest first. */
  'sql.history': takes(z.object({})).returns<PastQuery[]>(),
  'sql.clearHistory': takes(z.object({})).returns(),
  /** Adds a table to a pipeline, which it creates if need be, and gives the files written. It runs nothing. */
  'sql.saveAsTable': takes(
    z.object({ sql: z.string(), name: z.string(), layer: layerSchema, pipeline: z.string() }),
  ).returns<{ pipeline: string; files: string[] }>(),
}
