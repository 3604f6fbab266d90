import { z } from 'zod'
import type { Column } from '../columns'
import type { Problem } from '../errors'
import type { SourceSpec } from '../pipeline/source-schema'
import { expectationActionSchema, type TableSpec, writeModeSchema } from '../pipeline/table-schema'
import type { ColumnChanges } from './column-changes'
import type { RefreshRules } from './refresh'
import { takes } from './request'
import type { ExpectationResult } from './runs'
import { layerSchema } from './tables'

export interface QueryDefinition {
  kind: 'table'
  /** Relative to the lakehouse. */
  file: string
  spec: TableSpec
  /** As written, with its `$parameters`. For a table of wrangler steps, what they compile to. */
  sql: string
  hasSteps: boolean
  /** Changes with the table's SQL and with its settings. */
  revision: string
}

/** How a pipeline builds a table. */
export type TableDefinition = { kind: 'source'; file: string; spec: SourceSpec } | QueryDefinition

const expectationDraftSchema = z.object({
  name: z.string(),
  check: z.string().optional(),
  unique: z.array(z.string()).optional(),
  references: z
    .object({ columns: z.array(z.string()), table: z.string(), to: z.array(z.string()).optional() })
    .optional(),
  min_rows: z.number().optional(),
  action: expectationActionSchema,
  input: z.string().optional(),
  /** Its place in the saved list, by which it keeps its comments. */
  origin: z.int().min(0).optional(),
})
export type ExpectationDraft = z.infer<typeof expectationDraftSchema>

const changesDraftSchema = z.object({
  from: z.string(),
  keys: z.array(z.string()),
  order_by: z.string(),
  /** Empty where no event is a delete. */
  delete_when: z.string(),
  history: z.boolean(),
})
export type ChangesDraft = z.infer<typeof changesDraftSchema>

const tableDraftSchema = z.object({
  sql: z.string(),
  /** For a table that follows a change feed, and so has no SQL of its own. */
  changes: changesDraftSchema.optional(),
  layer: layerSchema,
  write: writeModeSchema,
  keys: z.array(z.string()),
  expectations: z.array(expectationDraftSchema),
})
/** What the window can change of a table. It may be invalid. */
export type TableDraft = z.infer<typeof tableDraftSchema>

const tableEditSchema = z.object({
  pipeline: z.string(),
  table: z.string(),
  draft: tableDraftSchema,
  /** Of the definition that the draft began from. Null for a new table. */
  revision: z.string().nullable(),
})
export type TableEdit = z.infer<typeof tableEditSchema>

/** A fault, with the part of the draft that has it. A number is an expectation's index. */
export type DraftFault = Problem & { part: 'name' | 'sql' | 'changes' | 'settings' | number }

export interface DraftCheck {
  fault: DraftFault | null
  /** Why the draft could not be checked in full. It can still be saved. */
  unchecked: string | null
  /** Null where the SQL could not be bound. */
  columns: Column[] | null
  inputs: string[]
  /** How the table would take in a change of each input. Null where the SQL could not be bound. */
  refresh: RefreshRules | null
}

export interface DraftPreview {
  /** Names the rows, as the dataset `{ kind: 'query', id }`. */
  id: string
  rows: number
  expectations: ExpectationResult[]
}

const tableNameSchema = z.object({ pipeline: z.string(), table: z.string() })

export const definitionRequests = {
  /** Null where the pipeline no longer declares the table. */
  'definition.read': takes(tableNameSchema).returns<TableDefinition | null>(),
  /** Reads no rows, but computes constants. So the check of an `unedited` definition needs the folder to be trusted. */
  'definition.check': takes(
    tableEditSchema.extend({ unedited: z.boolean().optional() }),
  ).returns<DraftCheck>(),
  /** Computes the whole table as a run would, and writes nothing into the folder. */
  'definition.preview': takes(tableEditSchema).returns<DraftPreview>(),
  /** The columns that the draft renames or drops, and all that uses them. It reads no rows. */
  'definition.columnChanges': takes(tableEditSchema).returns<ColumnChanges>(),
  /** With `carry`, it also rewrites the users of renamed columns. Fails with the code `conflict` if the definition is no longer at `revision`. It runs nothing. */
  'definition.save': takes(
    tableEditSchema.extend({ carry: z.boolean().optional() }),
  ).returns<TableDefinition | null>(),
  /** Takes a table or a source, and the charts that draw it, out of its pipeline. */
  'definition.remove': takes(tableNameSchema.extend({ erase: z.boolean() })).returns(),
}
