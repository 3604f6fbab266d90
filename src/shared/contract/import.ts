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

const tableChoicesSchema = correctionsSchema.extend({
  table: z.string(),
  names: z.array(z.object({ column: z.string(), name: z.string() })).default([]),
  /** Columns that are not loaded, by the names that the preview gave them. */
  leftOut: z.array(z.string()).default([]),
})
const triggerSchema = z.enum(['manual', 'cli']).default('manual')

const importSchema = tableChoicesSchema.extend({ id: z.string(), trigger: triggerSchema })
export type ImportRequest = z.infer<typeof importSchema>

const incomingSchema = z.object({
  id: z.string(),
  /** For a file of a dropped folder: the folders above it, from that one down, with forward slashes. */
  folder: z.string().default(''),
  /** What to do where its placement is not `new`. A copy is otherwise skipped, and a clash refused. */
  choice: z.enum(['keep-both', 'replace', 'skip']).optional(),
})
export type Incoming = z.infer<typeof incomingSchema>
const filesSchema = z.array(incomingSchema).min(1)

/** The columns are those of the first file. */
const newTableSchema = tableChoicesSchema.extend({ files: filesSchema })
export type NewTable = z.infer<typeof newTableSchema>

const importAllSchema = z.object({
  pipeline: z.string(),
  tables: z.array(newTableSchema).min(1),
  trigger: triggerSchema,
})
export type ImportAllRequest = z.infer<typeof importAllSchema>

const additionSchema = z.object({ source: z.string(), files: filesSchema })
export type Addition = z.infer<typeof additionSchema>

/** Staged files that have the same headers, and so are likely parts of one table. */
export interface FileGroup {
  /** The largest first. */
  ids: string[]
  /** A name for a new table that nothing has yet. */
  table: string
  /** The sources whose files they look like, best first. */
  alike: string[]
  /** The source to offer them to, rather than making a table. */
  source: string | null
}

/** Where a staged file would go among a source's files. Paths are relative to the lakehouse. */
export interface Placement {
  id: string
  /** A `copy` has the same bytes as `other`. In a `clash`, `other` has its name and other bytes. */
  state: 'new' | 'copy' | 'clash'
  other: string | null
  /** A path that nothing has. Null for a source that reads one file by name. */
  free: string | null
  /** The required columns that it seems to have no header for. */
  missing: string[]
}

export interface AddedFiles {
  /** Relative to the lakehouse. */
  added: string[]
  /** The names of the files that were not copied. */
  skipped: string[]
}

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
  /** What a large file's first lines show, for until its preview comes. Null where they cannot be read apart. */
  'import.firstValues': takes(z.object({ id: z.string() })).returns<PreviewColumn[] | null>(),
  /** Copies the file in, writes its pipeline and runs it. A failure takes all of that back. */
  'import.create': takes(importSchema).returns<Imported>(),
  /** As `import.create`, for several tables in one pipeline, which may exist already. */
  'import.createAll': takes(importAllSchema).returns<AddedFiles & { run: Run }>(),
  /** The data files below a folder, each with its `folder` for the requests that take files. */
  'import.listFolder': takes(z.object({ path: z.string().min(1) })).returns<
    { path: string; folder: string }[]
  >(),
  /** Reads only the files' headers. `source` is the one that they were dropped on. */
  'import.group': takes(z.object({ files: filesSchema, source: z.string().optional() })).returns<
    FileGroup[]
  >(),
  'import.placements': takes(additionSchema).returns<Placement[]>(),
  /** Copies the files to where the source looks. It runs nothing. */
  'import.addFiles': takes(additionSchema).returns<AddedFiles>(),
  'import.discard': takes(z.object({ id: z.string() })).returns(),
}
