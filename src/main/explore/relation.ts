import type { Column } from '@shared/columns'
import type { Snapshot } from '../delta/types'
import type { Connection } from '../duckdb/connection'

/** A dataset made ready to read on one connection. */
export interface Relation {
  /** A SELECT of all its rows, in a stable order. */
  sql: string
  columns: Column[]
  /** Equal for as long as the rows are, so that work derived from them can be cached. */
  key: string
  /** Where it is known without a scan. */
  rowCount: number | null
  /** For a Delta table, whose log lets a reader skip files. */
  snapshot: Snapshot | null
}

/** Lends `work` one dataset, on a connection of its own that the signal stops. */
export type RelationReader = <Result>(
  signal: AbortSignal,
  work: (connection: Connection, relation: Relation) => Promise<Result>,
) => Promise<Result>
