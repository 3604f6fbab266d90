import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Connection } from '../duckdb/connection'
import type { Layout } from './formats/detect-layout'
import type { RawFile } from './files/raw-file'
import type { FileClues } from './columns/survey'

/** The bytes of a file from `start` to its end: all of it, or the lines that it has gained. */
export interface Part {
  file: RawFile
  start: number
  /** How many rows were loaded from the bytes before `start`. */
  rowsBefore: number
  /** How many lines those bytes hold. */
  linesBefore?: number
  /** What those bytes showed of how the file writes numbers and dates, unless all were plain. */
  cluesBefore?: FileClues
}

/** Parts that one scan reads. In SQL, `part` is an index into `parts`. */
export interface Batch<Kind extends Layout = Layout> {
  layout: Kind
  parts: Part[]
}

export interface ReadContext {
  connection: Connection
  /** The source's name. */
  source: string
  spec: SourceSpec
  signal: AbortSignal
  /** A path for a temporary file, which is removed when the batch has been read. */
  scratchFile: () => string
  /** Whether the readers see decoded copies of the files. Such a file is loaded whole again when it grows. */
  copied: boolean
}

/** A value as a file holds it: SQL over a reader's rows, and the column type that it already has. */
export interface Cell {
  sql: string
  type: string
  /** For text: SQL that is true where it spells a number of the format's own, whose decimal mark is a point. */
  native?: string
}

/** A header, a Parquet column or a JSON path. */
export interface Field {
  name: string
  cell: Cell
  /** The type that an extra column takes, where the format tells it. Otherwise the text decides. */
  knownType?: string | null
  /** For JSON, where rows differ: SQL that tells whether this row has the field. */
  present?: string
  /** An object or array, which only a string column can take. */
  container?: boolean
  /** Inside another field, so never an extra column itself. */
  nested?: boolean
}

/** A batch, opened. Both SELECTs give `part` and whatever the cells refer to. */
export interface Reader {
  /** For each part, in order of first appearance. Empty for a part in which nothing could be read. */
  fields: Field[][]
  /** Semicolons go with decimal commas, so there even a column that is not loaded is asked for its notation. */
  semicolons?: boolean
  /** Rows in file order, with a `fault` that is null or fails. Fit for any connection. Null where this way is unfit or slower. */
  quick: string | null
  /** By declared column, where `quick` gives its values in another form than `careful` does. */
  quickCells?: ReadonlyMap<string, Cell>
  /** Whether `quick` numbers each part's rows from 1, as `position`. */
  quickPositions?: boolean
  /** Every row, with its `position` in the part, `line`, `text`, and any `fault` that makes it unreadable. */
  careful: () => Promise<string>
}

/** The fault of a row whose end is in doubt, so that lines added later could change its meaning. */
export const OPEN_QUOTE = 'A quote is not closed, or text follows it.'

/** Below this average size, setting up DuckDB's parallel readers costs more than they save. */
const QUICK_BYTES = 2 ** 15

export function batchBytes(parts: readonly Part[]): number {
  return parts.reduce((sum, part) => sum + part.file.size - part.start, 0)
}

export function suitsQuickScan(parts: readonly Part[]): boolean {
  return parts.every((part) => part.start === 0) && batchBytes(parts) >= QUICK_BYTES * parts.length
}

export function diskPaths(parts: readonly Part[]): string[] {
  return parts.map((part) => part.file.absolute)
}
