import type { Aggregate } from '@shared/chart-spec'
import type { Column } from '@shared/columns'
import { scanSql } from '../delta/read/scan'
import type { Snapshot } from '../delta/types'
import type { Connection } from '../duckdb/connection'
import type { RowCondition } from '../duckdb/row-condition'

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
  /** What its rows leave out or change of the files behind them. Whatever shows the rows must show these. */
  warnings?: readonly string[]
  /** For a query: the tables that it names. */
  tables?: readonly string[]
  /** Present where each row holds partial aggregates of many rows. */
  summary?: Summary
}

/** SQL for an aggregate: `input` is taken from each row, and `combine` reduces those values. */
export interface MeasureSql {
  input: string
  combine: (value: string) => string
}

export interface Summary {
  /** SQL in place of `count(*)`. */
  rows: string
  measure: (aggregate: Aggregate, column: string | undefined) => MeasureSql
}

/** Lends `work` one dataset, on a connection of its own that the signal stops. */
export type RelationReader = <Result>(
  signal: AbortSignal,
  work: (connection: Connection, relation: Relation) => Promise<Result>,
) => Promise<Result>

/** A SELECT that includes every row that meets the condition, and leaves out the files that hold none. */
export async function rowsToSearch(
  connection: Connection,
  { sql, snapshot }: Relation,
  where: RowCondition,
): Promise<string> {
  return snapshot ? scanSql(connection, snapshot, { where }) : sql
}
