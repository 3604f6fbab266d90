import { z } from 'zod'
import type { Column } from '../columns'
import { takes } from './request'

export interface QueryResult {
  /** Names the rows, as the dataset `{ kind: 'query', id }`. */
  id: string
  columns: Column[]
  rows: number
  durationMs: number
}

export const sqlRequests = {
  /** Computes a SELECT once and keeps its rows. The caller picks `id`, to know its `query-progress` events. */
  'sql.run': takes(z.object({ id: z.string().min(1).max(100), sql: z.string() })).returns<QueryResult>(),
}
