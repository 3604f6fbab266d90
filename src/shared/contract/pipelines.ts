import { z } from 'zod'
import type { ChartSpec } from '../chart-spec'
import type { Problem } from '../errors'
import type { Parameter } from '../pipeline/pipeline-schema'
import type { ExpectationAction } from '../pipeline/table-schema'
import { noticeSchema, type ValueNote } from '../value-notes'
import { takes } from './request'
import type { Run } from './runs'
import type { Layer } from './tables'
import { templateUpdateRequests } from './templates'

/** Where a column of some loaded files did not simply come from its header. */
export type ColumnNote = { column: string; files: string[] } & (
  | { kind: 'default'; value: string }
  /** The files have both headers. */
  | { kind: 'two-headers'; used: string; unused: string }
)

export interface SourceFiles {
  globs: string[]
  /** How many match them now. */
  files: number
  /** The rows that `keep_missing` keeps of files that are gone. */
  keptRows: number
  notes: ColumnNote[]
  /** What the table does not keep of the files as they are loaded. */
  valueNotes: ValueNote[]
}

/** A table that a pipeline writes, whether or not it has been built yet. */
export interface PipelineTable {
  name: string
  layer: Layer
  description: string | null
  /** The tables that it reads, which may belong to other pipelines. */
  inputs: string[]
  source: SourceFiles | null
  expectations: { name: string; check: string; action: ExpectationAction }[]
  /** Null until it has been built. */
  rows: number | null
  /** Why a run would change it, such as "3 new files". Null when it is up to date. */
  stale: string | null
  /** Of inputs that nothing builds any more. */
  warnings: string[]
}

export interface PipelineSummary {
  name: string
  title: string
  description: string | null
  /** Why its files are invalid. Such a pipeline has no tables, parameters or charts. */
  error: Problem | null
  /** In the order in which they run. */
  tables: PipelineTable[]
  parameters: (Parameter & { name: string })[]
  /** The first is the headline chart. */
  charts: ChartSpec[]
  lastRun: Run | null
}

export interface TemplateSummary {
  name: string
  title: string
  description: string | null
  /** Whether the open folder already has a pipeline of this name. */
  added: boolean
  parameters: (Parameter & { name: string })[]
  sources: {
    name: string
    /** Where its files go by default, relative to the lakehouse. */
    folder: string
    columns: { name: string; aliases: string[]; required: boolean }[]
  }[]
}

/** A folder of the lakehouse that holds data files, which a source could be pointed at. */
export interface RawFolder {
  /** Relative to the lakehouse; empty for the lakehouse itself. */
  path: string
  files: number
  examples: string[]
}

/** A table that erasing its pipeline would drop. */
export interface ErasableTable {
  name: string
  rows: number
  bytes: number
  /** Rows whose raw files are gone, and which no run can bring back. */
  irreplaceableRows: number
  /** The files in its folder that are not the table's, and so stay. Relative to the lakehouse. */
  otherFiles: string[]
  /** The other pipelines that read it. */
  readers: string[]
}

/** Another accepted header for a declared column. */
const columnMapping = z.object({ column: z.string().min(1), header: z.string().min(1) })

/** Where a column's values come from. */
const columnFix = z.object({
  /** By default, every source that declares the column. */
  source: z.string().optional(),
  /** A glob of the files that it is for. By default, all. */
  files: z.string().min(1).optional(),
  column: z.string().min(1),
  setting: z.enum(['header', 'default', 'from_name']),
  value: z.string().min(1),
})

export type ColumnFixRequest = z.infer<typeof columnFix>

export const pipelineRequests = {
  ...templateUpdateRequests,
  'pipelines.list': takes(z.object({})).returns<PipelineSummary[]>(),
  /** Writes into pipeline.yaml, keeping its comments. */
  'pipelines.configure': takes(
    z.object({
      pipeline: z.string(),
      parameters: z.record(z.string(), z.string()).default({}),
      mappings: z.array(columnMapping).default([]),
      fixes: z.array(columnFix).default([]),
      /** To the questions of failed runs. With `files`, a glob, for those files alone. */
      answers: z
        .array(
          z.object({
            source: z.string(),
            files: z.string().optional(),
            setting: z.string(),
            value: z.string(),
          }),
        )
        .default([]),
    }),
  ).returns(),
  /** Gives a source's column the wider `type`, or without one declares the header `column` of `file`. It runs nothing. */
  'pipelines.widen': takes(
    z.object({
      pipeline: z.string(),
      source: z.string(),
      column: z.string(),
      file: z.string(),
      type: noticeSchema.shape.wider,
    }),
  ).returns(),
  'pipelines.create': takes(z.object({ name: z.string() })).returns(),
  /** Its tables and its runs stay its own. An empty title is none. */
  'pipelines.rename': takes(
    z.object({ pipeline: z.string(), name: z.string(), title: z.string().trim() }),
  ).returns(),
  /** The files that deleting it would remove, relative to the lakehouse. */
  'pipelines.files': takes(z.object({ pipeline: z.string() })).returns<string[]>(),
  /** Removes those of its files and tables that are named, which are the ones that the user was shown. */
  'pipelines.delete': takes(
    z.object({ pipeline: z.string(), files: z.array(z.string()), tables: z.array(z.string()) }),
  ).returns(),
  'pipelines.erasable': takes(z.object({ pipeline: z.string() })).returns<ErasableTable[]>(),
  /** Drops those of the pipeline's tables that are named, which are the ones that the user was shown. */
  'pipelines.erase': takes(z.object({ pipeline: z.string(), tables: z.array(z.string()) })).returns(),
  'templates.list': takes(z.object({})).returns<TemplateSummary[]>(),
  'templates.rawFolders': takes(z.object({})).returns<RawFolder[]>(),
  'templates.add': takes(
    z.object({
      template: z.string(),
      parameters: z.record(z.string(), z.string()).default({}),
      mappings: z.array(columnMapping).default([]),
      fixes: z.array(columnFix).default([]),
      /** Source name to a folder of the lakehouse, in place of the template's own. */
      folders: z.record(z.string(), z.string()).default({}),
    }),
  ).returns<{ pipeline: string; folders: string[] }>(),
}
