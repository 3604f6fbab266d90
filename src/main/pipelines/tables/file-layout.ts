import { identifier } from '../../duckdb/quote'
import type { Analysis } from '../analysis/analysis'
import type { TableNode } from '../definition/pipeline'

/** One Parquet row group. Small enough that a late row costs little to fit in. */
export const ROWS_PER_TIMED_FILE = 122_880
/** Changed keys can lie anywhere, so small files would mostly be rewritten too, and are slower to read. */
export const ROWS_PER_KEYED_FILE = 4 * ROWS_PER_TIMED_FILE

/** How a table's rows are laid out, so that a later run can rewrite little of it. */
export interface FileLayout {
  /** The terms of an ORDER BY. */
  order: string[]
  /** Without it there is one file, which keeps the order of the rows. */
  rowsPerFile?: number
  /** True where the order is the SQL's own, and must hold across the whole table. */
  isSorted: boolean
}

export function fileLayout({ spec, selectInputs }: TableNode, analysis: Analysis): FileLayout {
  const byTime = (column: string): FileLayout => ({
    order: [...new Set([column, ...spec.keys])].map(identifier),
    rowsPerFile: ROWS_PER_TIMED_FILE,
    isSorted: false,
  })
  if (spec.incremental) return byTime(spec.incremental.output_time ?? spec.incremental.time)
  const order = (analysis.sortOrder() ?? []).map(
    ({ column, direction }) => `${identifier(column)} ${direction}`,
  )
  if (order.length > 0) return { order, isSorted: true }

  const parts = selectInputs
    .map((input) => analysis.strategy([input]))
    .flatMap(({ append, otherwise }) => (append || otherwise.kind === 'whole' ? [] : [otherwise]))
  const periods = parts.find((part) => part.kind === 'periods')
  if (periods) return byTime(periods.column)
  return { order, rowsPerFile: parts.length > 0 ? ROWS_PER_KEYED_FILE : undefined, isSorted: false }
}
