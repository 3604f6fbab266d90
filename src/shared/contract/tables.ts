import { z } from 'zod'
import type { Column, UnreadableColumn } from '../columns'
import { takes } from './request'

export const layerSchema = z.enum(['bronze', 'silver', 'gold'])
export type Layer = z.infer<typeof layerSchema>

export type TableFormat = 'delta' | 'parquet' | 'csv' | 'json' | 'xlsx' | 'iceberg' | 'hudi'

export interface TableSummary {
  name: string
  layer: Layer | 'other'
  format: TableFormat
  /** Relative to the lakehouse, with forward slashes. */
  path: string
  /** A lakehouse's own raw files, under `Files/`, which its totals leave out. */
  raw: boolean
  /** Null until a scan has counted them. */
  rows: number | null
  /** Rows of raw files that could not be loaded into it. */
  rejectedRows: number
  version: number | null
  /** Why the table cannot be read. */
  error: string | null
  /** The pipeline that writes it. */
  pipeline: string | null
  /** Columns of a Delta table that Tarn cannot read, and leaves out. Absent where there are none. */
  unreadableColumns?: UnreadableColumn[]
}

export interface TableDetail extends TableSummary {
  columns: Column[]
  partitionColumns: string[]
  files: number
  bytes: number
  /** ISO 8601. */
  updatedAt: string | null
}

export const tableRequests = {
  /** With `wait`, answers once every table is counted. */
  'tables.list': takes(z.object({ wait: z.boolean().optional() })).returns<TableSummary[]>(),
  /** What the list leaves out, and why. */
  'tables.notices': takes(z.object({})).returns<string[]>(),
  /** For a large table of text files that has yet to be read: its first rows, as the dataset `{ kind: 'query', id }`. */
  'tables.firstRows': takes(z.object({ name: z.string() })).returns<string | null>(),
  'tables.detail': takes(z.object({ name: z.string() })).returns<TableDetail>(),
}
