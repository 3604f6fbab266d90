import type { Column } from '@shared/columns'
import { scanSql } from '../../delta/read/scan'
import { totalLiveRows } from '../../delta/stats'
import type { Snapshot } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers } from '../../duckdb/quote'
import type { Totals } from '../analysis/strategy'
import type { InputTable } from '../input-table'
import type { Slice } from './slice'
import type { TableComputation } from './table-computation'

/** Above this DuckDB adds floats on several threads, so a full run has no one order of terms to agree with. */
const UNORDERED_ROWS = 1_000_000

/** Whether the stored totals are what the SELECT gave, and adding to them is as exact as computing them anew. */
export function canAddTo(
  totals: Totals,
  computation: TableComputation,
  columns: readonly Column[],
  grown: readonly InputTable[],
): boolean {
  const { expectations, tableChecks } = computation.node
  const dropsGroups = [...expectations.filter(({ input }) => !input), ...tableChecks].some(
    ({ action }) => action === 'drop',
  )
  const rows = totalLiveRows(grown.flatMap(({ snapshot }) => snapshot?.files ?? []))
  const sumsFloats = columns.some(({ name, kind }) => totals.get(name) === 'sum' && kind === 'float')
  return (
    !dropsGroups &&
    columns.every((column) => computation.isStoredAsItIs(column)) &&
    (!sumsFloats || rows >= UNORDERED_ROWS)
  )
}

/** The same slice, computed from its stored rows and the SELECT over only the new rows of the inputs. */
export async function addingSlice(
  connection: Connection,
  slice: Slice,
  { table, columns, totals }: { table: Snapshot; columns: readonly Column[]; totals: Totals },
  newRows: ReadonlyMap<InputTable, string>,
): Promise<Slice> {
  const stored = slice.inside(await scanSql(connection, table, { files: await slice.candidates(table) }))
  const values = columns.map(({ name, type }) => {
    const [column, combiner] = [identifier(name), totals.get(name)]
    return combiner ? `CAST(${combiner}(parts.${column}) AS ${type}) AS ${column}` : column
  })
  const keys = identifiers(columns.flatMap(({ name }) => (totals.has(name) ? [] : name)))
  return {
    ...slice,
    read: async (input) => newRows.get(input) ?? slice.read(input),
    complete: (result) =>
      `SELECT ${values.join(', ')} FROM ((${result}) UNION ALL BY NAME (${stored})) AS parts GROUP BY ${keys}`,
  }
}
