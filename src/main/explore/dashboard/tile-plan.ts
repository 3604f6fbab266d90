import type { Aggregate, Grain } from '@shared/chart-spec'
import type { TileData, TileQuery } from '@shared/contract/dashboards'
import { overlap, periodAt, spanLabel } from '@shared/dashboard/periods'
import type { Filter } from '@shared/filter'
import { grainMs } from '@shared/grain'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import type { ChartCache } from '../chart/chart-cache'
import { filteredRows } from '../grid/filtered-rows'
import { measureSql } from '../measure-sql'
import type { Relation, RelationReader } from '../relation'
import type { Summaries } from './summaries'
import type { SummaryShape } from './summary-shape'
import type { TileScope } from './tile-scope'
import type { Timeline } from './time-column'

/** What tiles are read from, for one open folder. */
export interface TileSource {
  readerOf: (table: string) => RelationReader
  summaries: Summaries
  cache: ChartCache
}

/** One tile with its table open. */
export interface OpenTile {
  source: TileSource
  signal: AbortSignal
  connection: Connection
  relation: Relation
  query: TileQuery
  scope: TileScope
  timeline: Timeline | null
}

export interface TilePlan {
  /** Adds what the tile groups by and measures. False where no summary could answer it. */
  describe(shape: SummaryShape): boolean
  /** From the tile's table, or from a summary that covers what `describe` asked for. */
  read(rows: Relation): Promise<Pick<TileData, 'kpi' | 'chart' | 'pivot' | 'notes'>>
}

export interface GroupedRows {
  /** A subquery of the keys `k0`, `k1` and so on, and of what `values` reads. */
  rows: string
  /** The aggregate of each measure. */
  values: string[]
}

export async function groupedRows(
  { connection, scope }: OpenTile,
  rows: Relation,
  filters: readonly Filter[],
  keys: readonly string[],
  measures: readonly { column?: string; aggregate: Aggregate }[],
): Promise<GroupedRows> {
  const parts = measures.map(({ aggregate, column }) => measureSql(rows, scope.table, aggregate, column))
  const inputs = [
    ...keys.map((key, index) => `${key} AS k${index}`),
    ...parts.map(({ input }, index) => `${input} AS v${index}`),
  ]
  if (measures.some(({ aggregate }) => aggregate === 'first' || aggregate === 'last')) {
    const time = scope.time ? identifier(scope.time.name) : '0'
    // A row without a time is neither the first nor the last, while any row has one.
    const order = `${time}, row_number() OVER ()`
    inputs.push(`(${time} IS NULL, ${order}) AS first_turn`, `(${time} IS NOT NULL, ${order}) AS last_turn`)
  }
  return {
    rows: `(SELECT ${inputs.join(', ')} FROM (${await filteredRows(connection, rows, filters)}\n))`,
    values: parts.map(({ combine }, index) => combine(`v${index}`)),
  }
}

/** Whether a period's value grows with its length, so that a part of one looks like a fall. */
export function growsWithTime(aggregate: Aggregate | undefined): boolean {
  return aggregate === 'sum' || aggregate === 'count' || aggregate === 'distinct'
}

/** Names the first and the last period on view, where the range or the data covers only part of them. */
export async function partialPeriodNotes({ scope, timeline }: OpenTile, grain: Grain): Promise<string[]> {
  const data = grainMs[grain] > grainMs.day ? await timeline?.coverage(grain, 'day') : null
  const covered = overlap([scope.span, data].filter((span) => !!span))
  if (!covered || covered.end === covered.start) return []
  const notes = [covered.start, covered.end - 1].flatMap((at) => {
    const period = periodAt(at, grain)
    const part = overlap([period, covered]) ?? period
    return part.end - part.start < period.end - period.start ? spanLabel(part) : []
  })
  return notes.length > 0 ? [`Partial ${grain}: ${[...new Set(notes)].join('; ')}`] : []
}
