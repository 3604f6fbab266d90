import { z } from 'zod'
import type { Column } from '../columns'
import { takes } from './request'

export const layerSchema = z.enum(['bronze', 'silver', 'gold'])
export type Layer = z.infer<typeof layerSchema>

export type TableFormat = 'delta' | 'parquet' | 'csv' | 'json' | 'xlsx' | 'iceberg'

export interface TableSummary {
  name: string
  layer: Layer | 'other'
  format: TableFormat
  /** Relative to the lakehouse, with forward slashes. */
  path: string
  rows: number | null
  version: number | null
  /** Why the table cannot be read. */
  error: string | null
  /** The pipeline that writes it. */
  pipeline: string | null
}

export interface TableDetail extends TableSummary {
  columns: Column[]
  partitionColumns: string[]
  files: number
  bytes: number
  /** ISO 8601. */
  updatedAt: string | null
  /** Rows of raw files that could not be loaded into it. */
  rejectedRows: number
}

export const tableRequests = {
  'tables.list': takes(z.object({})).returns<TableSummary[]>(),
  'tables.detail': takes(z.object({ name: z.string() })).returns<TableDetail>(),
}
