import { z } from 'zod'
import type { Cell } from '../columns'
import type { Problem } from '../errors'
import { readSettingsSchema } from '../pipeline/read-settings'
import { sourceColumnSchema, sourceSchema } from '../pipeline/source-schema'
import type { Notice } from '../value-notes'
import { takes } from './request'
import type { Run } from './runs'

const importSettingsSchema = readSettingsSchema.extend({ unnest: sourceSchema.shape.unnest })
export type ImportSettings = z.infer<typeof importSettingsSchema>

/** What the user has corrected. All else is detected. */
export const correctionsSchema = z.object({
  settings: importSettingsSchema.default({}),
  types: z.array(z.object({ column: z.string(), type: sourceColumnSchema.shape.type })).default([]),
})
export type Corrections = z.infer<typeof correctionsSchema>

const importSchema = correctionsSchema.extend({
  id: z.string(),
  table: z.string(),
  names: z.array(z.object({ column: z.string(), name: z.string() })).default([]),
  trigger: z.enum(['manual', 'cli']).default('manual'),
})
export type ImportRequest = z.infer<typeof importSchema>

/** A copy of the user's file in the scratch folder, where DuckDB can reach it. */
export interface StagedFile {
  id: string
  name: string
  bytes: number
  /** A name for its table that nothing in the folder has yet. */
  suggestedTable: string
}

export interface Detected {
  format: 'csv' | 'json' | 'parquet' | 'xlsx'
  /** Those that apply to the file, as it is being read. */
  settings: ImportSettings
  sheets: string[]
  /** The top-level JSON keys that hold an array of objects. */
  lists: string[]
}

export interface PreviewColumn {
  name: string
  /** Its header or JSON path. */
  header: string
  /** Null while its values can be read in more than one way. */
  type: string | null
  /** Its values in the first rows that load. */
  examples: Cell[]
}

export interface RejectedRow {
  line: number | null
  text: string
  reason: string
}

/** As much as could be learned. The counts are of the whole file. */
export interface ImportPreview {
  detected: Detected | null
  columns: PreviewColumn[]
  counts: { rows: number; rejected: number } | null
  firstRejected: RejectedRow[]
  /** What the columns' types would not keep of the values. */
  notices: Notice[]
  /** Why the file cannot be imported like this. It may be an open question. */
  problem: Problem | null
}

export interface Imported {
  /** Also the name of its pipeline. */
  table: string
  /** Where more files like it can be put, relative to the lakehouse. */
  folder: string
  run: Run
}

export const importRequests = {
  /** A browser has no path to give, and uploads instead. */
  'import.stage': takes(z.object({ path: z.string().min(1) })).returns<StagedFile>(),
  'import.preview': takes(correctionsSchema.extend({ id: z.string() })).returns<ImportPreview>(),
  /** Copies the file in, writes its pipeline and runs it. A failure takes all of that back. */
  'import.create': takes(importSchema).returns<Imported>(),
  'import.discard': takes(z.object({ id: z.string() })).returns(),
}
