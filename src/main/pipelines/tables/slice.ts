import type { DataFile, Snapshot } from '../../delta/types'
import type { InputTable } from '../input-table'

/** The part of a table that a run computes anew. The rest stays as it is. */
export interface Slice {
  /** The columns that say whether a row is in it. */
  columns: string[]
  /** For the step, such as "3 time ranges". Null where it holds nothing. */
  extent: string | null
  /** A SELECT of an input's rows that has all those which the slice is computed from. */
  read(input: InputTable): Promise<string>
  /** Its new rows, given a SELECT of the result over what `read` gives. */
  complete(result: string): string
  /** Those rows of a SELECT, with the table's columns, that are in it. */
  inside(select: string): string
  outside(select: string): string
  /** The table's files that may hold rows of it. */
  candidates(table: Snapshot): Promise<readonly DataFile[]>
}

/** Found only once the changed rows are read. The message says why the table must be recomputed whole. */
export class NoSlice extends Error {}
