import type { Grain } from '@shared/chart-spec'
import type { JoinedRows } from './origin'
import type { Reach } from './time-reach'
import type { Expression } from './tree'

/** How a table takes in a change of some inputs. Each way leaves it as a full run would. */
export interface Strategy {
  /** Set where new rows can be appended: run the SELECT with only the new rows of these inputs. */
  append: { inputs: string[] } | null
  /** For every other change, such as one that removes rows. */
  otherwise: ByKeys | ByPeriods | Whole
}

export interface Whole {
  kind: 'whole'
  /** What in the SQL caused it, as a clause. */
  reason: string
}

/** Replaces the rows that have certain values in `columns`. */
export interface ByKeys {
  kind: 'keys'
  columns: string[]
  /** Together they give those values. */
  probes: Probe[]
  /** By input: the rows that are needed. An input with no filter is read whole. */
  filters: Map<string, KeyFilter>
  /** Set where new rows can be added to the stored groups, so that no old row need be read. */
  totals: Totals | null
}

/** By column: how two partial results combine. Every other column is a key. */
export type Totals = Map<string, 'sum' | 'min' | 'max'>

/** The values of the key columns, as expressions over an input's changed rows. */
export interface Probe {
  input: string
  /** Set where they need the changed rows joined to other tables. */
  rows: JoinedRows | null
  terms: Expression[]
  /** The terms hold only if none of these is an interval or a floating-point zero. */
  assumes: Expression[]
}

export interface KeyFilter {
  /** Some of the key columns. */
  columns: string[]
  /** A row is needed if any of these lists gives affected values for them. */
  alternatives: Expression[][]
  /** For those that tell a time, by which whole files can be skipped. */
  reaches: Map<string, Reach>
}

/** Replaces the rows whose `column` is near in time to a changed row. */
export interface ByPeriods {
  kind: 'periods'
  column: string
  grain: Grain
  /** In milliseconds. */
  back: number
  ahead: number
  /** By input: its time column. An input with none is read whole. */
  times: Map<string, string>
}
