import type { Whole } from '../analysis/strategy'
import type { InputTable } from '../input-table'
import type { Slice } from './slice'

/** How much of a table a run computes. Whichever is chosen, the table ends as a full run would leave it. */
export type Plan =
  /** Everything, and the tables below follow suit. */
  | { kind: 'rebuild'; reason: string }
  /** Everything. The tables below take in only the rows that then differ. */
  | Whole
  /** The SELECT over these rows, in place of their inputs. */
  | { kind: 'append'; rows: Map<InputTable, string> }
  | { kind: 'slice'; slice: Slice; summary: string }
  | { kind: 'nothing' }

export const NO_ROWS_AFFECTED = 'No rows affected'

export function isWhole({ kind }: Plan): boolean {
  return kind === 'rebuild' || kind === 'whole'
}
