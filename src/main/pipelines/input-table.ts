import { type Column, unreadableColumnWarnings } from '@shared/columns'
import type { ScanOptions, Snapshot } from '../delta/types'
import type { Connection } from '../duckdb/connection'

/** A stored table at one version, as SQL reads it. */
export interface InputTable {
  name: string
  /** Tells it from another table that had the same name. */
  id: string
  version: number
  columns: Column[]
  /** Only a Delta table can say what changed between two versions. */
  snapshot: Snapshot | null
  /** For a table of plain files, whose `id` changes with them: its count, and what could not be read. */
  files?: { rows: number; rejected: { rows: number; sql: string } | null; warnings: string[] }
  /** A SELECT of its rows. `options` apply to a Delta table. */
  scan(connection: Connection, options?: ScanOptions): Promise<string>
}

/** Finds a table of the lakehouse by name, whatever its case. Null if there is none. */
export type TableLookup = (name: string) => Promise<InputTable | null>

/** What the table's rows leave out of its files. */
export function inputWarnings({ name, snapshot, files }: InputTable): string[] {
  return snapshot ? unreadableColumnWarnings(name, snapshot.unreadableColumns) : (files?.warnings ?? [])
}
