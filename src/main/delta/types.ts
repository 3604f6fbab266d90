import type { Column } from '@shared/columns'

/** A live Parquet file of a table: the log's `add` action. */
export interface DataFile {
  /** A URI, usually relative to the table. */
  path: string
  size: number
  modificationTime: number
  partitionValues: Record<string, string | null>
  /** JSON, as in the log. */
  stats?: string
  tags?: Record<string, string>
}

/** A table at one version. Immutable. */
export interface Snapshot {
  /** The table's absolute path. */
  directory: string
  /** `metaData.id`, which tells a table from a later one of the same name. */
  tableId: string
  version: number
  /** When this version was committed, in epoch milliseconds. */
  timestamp: number
  /** As a scan gives them: Delta's `timestamp` is a plain TIMESTAMP that holds UTC. */
  columns: Column[]
  partitionColumns: string[]
  configuration: Record<string, string>
  files: readonly DataFile[]
  /** The latest `txn` version of each application id. */
  transactions: ReadonlyMap<string, number>
}

/** Keeps rows with `from <= column < to` in any of the ranges. Times are epoch milliseconds. */
export interface TimeFilter {
  column: string
  ranges: readonly { from: number; to: number }[]
  /** Whether rows with a null there are kept too. */
  nulls: boolean
}

export interface ScanOptions {
  /** These files in place of the live ones. They may have been removed since. */
  files?: readonly DataFile[]
  /** Applied to the rows, and to the files by their statistics. */
  time?: TimeFilter
  /** Adds a column of this name with the `DataFile.path` that each row came from. */
  fileColumn?: string
}

/** The files that commits with `dataChange` added and removed. A file in both lists is in neither. */
export interface FileChanges {
  added: DataFile[]
  removed: DataFile[]
}

export interface WriteOptions {
  partitionColumns?: readonly string[]
  /** Starts a new file after about this many rows. Without it, an unpartitioned write gives exactly one, even if empty. */
  rowsPerFile?: number
}

/** Files that are complete and on disk, but belong to no version until they are committed. */
export interface WrittenFiles {
  files: DataFile[]
  rows: number
  schema: TableSchema
}

/** Delta's struct type: the content of `schemaString`. */
export interface TableSchema {
  type: 'struct'
  fields: { name: string; type: unknown; nullable: boolean; metadata: Record<string, unknown> }[]
}

export interface Commit {
  /** The version that the work was based on, or null to create the table. */
  base: Snapshot | null
  /** For the table's history: `WRITE`, `MERGE` and so on. */
  operation: string
  operationParameters?: Record<string, string>
  add?: readonly DataFile[]
  remove?: readonly DataFile[]
  /** False where rows only move between files. */
  dataChange?: boolean
  /** Each of these three stays as it is unless given. `configuration` is merged over the old one. */
  schema?: TableSchema
  partitionColumns?: readonly string[]
  configuration?: Record<string, string>
  transactions?: Record<string, number>
}
