import { type Column, isTemporal } from '@shared/columns'
import { fileStats, liveRows, totalLiveRows } from '../../delta/stats'
import type { Snapshot } from '../../delta/types'
import { literal } from '../../duckdb/quote'
import type { RowCondition } from '../../duckdb/row-condition'
import type { Analysis } from '../analysis/analysis'
import { tableKey } from '../definition/pipeline'
import type { InputTable } from '../input-table'

// A table whose rows fall into groups can be computed a range of keys at a time. That bounds the memory which
// DuckDB needs, and gives each file its own keys, so that a later change rewrites few of them.

/** One range of keys. Together the batches cover every value once, null too. */
export interface KeyBatch {
  input: InputTable
  ofInput: RowCondition
  ofResult: RowCondition
}

const BATCH_ROWS = 1_000_000
/** Where the files' keys overlap, each is read for several batches. Beyond this, one pass is sooner. */
const MOST_READINGS = 3

/** Null unless the largest input is worth dividing, and its files are in rough order of one of the keys. */
export function keyBatches(
  analysis: Analysis,
  inputs: readonly InputTable[],
  stored: readonly Column[],
): KeyBatch[] | null {
  const size = ({ snapshot }: InputTable): number => totalLiveRows(snapshot?.files ?? [])
  const [input] = [...inputs].sort((a, b) => size(b) - size(a))
  if (!input?.snapshot || size(input) < 2 * BATCH_ROWS) return null
  const { append, otherwise } = analysis.strategy([tableKey(input.name)])
  const filter =
    !append && otherwise.kind === 'keys' ? otherwise.filters.get(tableKey(input.name)) : undefined
  const [terms = [], other] = filter?.alternatives ?? []

  for (const [index, term] of other ? [] : terms.entries()) {
    const key = stored.find(({ name }) => name === filter?.columns[index])
    const column = input.columns.find(
      ({ name, type }) => name === term.column_names?.[0] && type === key?.type,
    )
    const cuts =
      column && (column.kind === 'integer' || isTemporal(column.kind)) && cutsOf(input.snapshot, column)
    if (!key || !cuts) continue
    return [...cuts, undefined].map((high, place) => ({
      input,
      ofInput: between(column, cuts[place - 1], high),
      ofResult: between(key, cuts[place - 1], high),
    }))
  }
  return null
}

/** Each batch's highest value, but for the last. They steer only the work, so bounds that are off do no harm. */
function cutsOf({ files }: Snapshot, { name }: Column): string[] | null {
  const place = (bound: unknown): number =>
    typeof bound === 'string' ? Date.parse(bound) : Number.isSafeInteger(bound) ? Number(bound) : NaN
  const spans = files.map((file) => {
    const { minValues, maxValues } = fileStats(file)
    const bound = maxValues?.[name]
    return {
      rows: liveRows(file) ?? 0,
      low: place(minValues?.[name]),
      high: place(bound),
      text: String(bound),
    }
  })
  const filled = spans.filter(({ rows }) => rows > 0).sort((a, b) => a.high - b.high)
  if (filled.some(({ low, high }) => Number.isNaN(low + high))) return null

  const cuts: typeof spans = []
  let rows = 0
  for (const span of filled.slice(0, -1)) {
    rows += span.rows
    if (rows < BATCH_ROWS || span.high === cuts.at(-1)?.high) continue
    cuts.push(span)
    rows = 0
  }
  const total = (rowsOf: (span: (typeof spans)[number]) => number): number =>
    filled.reduce((sum, span) => sum + rowsOf(span), 0)
  const read = total(
    (span) => span.rows * (1 + cuts.filter(({ high }) => span.low <= high && high < span.high).length),
  )
  return cuts.length > 0 && read <= MOST_READINGS * total((span) => span.rows)
    ? cuts.map(({ text }) => text)
    : null
}

/** Above `low`, and up to `high`. The first range has the nulls. */
function between(
  { name: column, type }: Column,
  low: string | undefined,
  high: string | undefined,
): RowCondition {
  const bound = (operator: '>' | '<=', text: string | undefined): RowCondition[] =>
    text === undefined
      ? []
      : [{ column, operator, value: `CAST(${literal(text)} AS ${type})`, isText: false }]
  const range = { all: [...bound('>', low), ...bound('<=', high)] }
  return low === undefined ? { any: [range, { column, isNull: true }] } : range
}
