import { z } from 'zod'
import type { Column } from '../columns'
import { tableSchema } from '../pipeline/table-schema'
import { takes } from './request'

export interface QueryResult {
  /** Names the rows, as the dataset `{ kind: 'query', id }`. */
  id: string
  columns: Column[]
  rows: number
  durationMs: number
  /** What the rows leave out or change of the files that were read. */
  warnings: readonly string[]
}

export const pastQuerySchema = z.object({
  sql: z.string(),
  /** ISO 8601. */
  ranAt: z.iso.datetime(),
  /** Null if it failed or was cancelled. */
  rows: z.number().nullable(),
})
export type PastQuery = z.infer<typeof pastQuerySchema>

export interface SqlWords {
  /** In lower case. A name that is one of them needs quotes. */
  reserved: string[]
  functions: string[]
}

export const tableSettingsSchema = tableSchema
  .pick({ layer: true, write: true, keys: true })
  .extend({ name: z.string(), pipeline: z.string() })
/** Where and how a new table is kept. */
export type TableSettings = z.infer<typeof tableSettingsSchema>

export const sqlRequests = {
  /** Computes a SELECT once and keeps its rows. The caller picks `id`, to know its `query-progress` events. */
  'sql.run': takes(z.object({ id: z.string().min(1).max(100), sql: z.string() })).returns<QueryResult>(),
  'sql.words': takes(z.object({})).returns<SqlWords>(),
  /** The open folder's queries, newest first. */
  'sql.history': takes(z.object({})).returns<PastQuery[]>(),
  'sql.clearHistory': takes(z.object({})).returns(),
  /** Adds a table to a pipeline, which it creates if need be, and gives the files written. It runs nothing. */
  'sql.saveAsTable': takes(tableSettingsSchema.extend({ sql: z.string() })).returns<{
    pipeline: string
    files: string[]
  }>(),
}
