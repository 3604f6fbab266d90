import type { Preparation, RowsQuery, TileData, TileQuery } from '@shared/contract/dashboards'
import { tableOf } from '@shared/dashboard/dashboard-schema'
import { TarnError } from '@shared/errors'
import type { Filter } from '@shared/filter'
import { columnNamed } from '../find-column'
import type { Relation } from '../relation'
import { planChart } from './chart-tile'
import { planKpi } from './kpi-tile'
import { planPivot } from './pivot-tile'
import { SummaryShape } from './summary-shape'
import type { OpenTile, TilePlan, TileSource } from './tile-plan'
import { ownFilters, pageFilters, tileScope } from './tile-scope'
import { Timeline } from './time-column'

async function withTile<Result>(
  source: TileSource,
  query: TileQuery,
  signal: AbortSignal,
  work: (tile: OpenTile) => Promise<Result>,
): Promise<Result> {
  const table = tableOf(query.tile)
  if (table === undefined) throw new TarnError('A text tile has no data.', { code: 'usage' })
  return source.readerOf(table)(signal, (connection, relation) => {
    const scope = tileScope(query, table, relation.columns)
    const time = scope.time && columnNamed(relation.columns, scope.time.name)
    const timeline = time ? new Timeline(connection, relation, time, scope.zone, source.cache) : null
    return work({ source, signal, connection, relation, query, scope, timeline })
  })
}

async function planOf(tile: OpenTile): Promise<TilePlan> {
  const { kpi, chart, pivot } = tile.query.tile
  if (kpi) return planKpi(tile, kpi)
  if (chart) return planChart(tile, chart)
  if (pivot) return planPivot(tile, pivot)
  throw new TarnError('A text tile has no data.', { code: 'usage' })
}

function allFilters({ query, scope }: OpenTile): Filter[] {
  return [...ownFilters(query.tile), ...pageFilters(scope, scope.span)]
}

/** What a summary must hold to answer the tile. Null where none can, or none is worth having. */
function needOf(tile: OpenTile, plan: TilePlan): SummaryShape | null {
  if (!tile.source.summaries.isLarge(tile.relation)) return null
  const shape = new SummaryShape(tile.relation, tile.scope.zone)
  try {
    for (const filter of allFilters(tile)) shape.filterBy(filter)
    return plan.describe(shape) ? shape : null
  } catch (error) {
    // Reading the table meets the same fault in the tile's settings, and names the table.
    if (error instanceof TarnError) return null
    throw error
  }
}

export function readTile(source: TileSource, query: TileQuery, signal: AbortSignal): Promise<TileData> {
  return withTile(source, query, signal, async (tile) => {
    const { relation, scope } = tile
    const plan = await planOf(tile)
    return source.summaries.lend(relation, needOf(tile, plan), async (rows) => {
      const { notes, ...values } = await plan.read(rows)
      return {
        ...values,
        unreached: scope.unreached,
        // A chart's data holds its table's warnings.
        notes: [...(values.chart ? [] : (relation.warnings ?? [])), ...scope.notes, ...notes],
        isFromSummary: rows !== relation,
      }
    })
  })
}

/** The table and the filters that give a tile's rows. For a chart with levels, that is its finest table. */
export function tileRows(
  source: TileSource,
  { marked = { filters: [], times: [] }, ...query }: RowsQuery,
  signal: AbortSignal,
): Promise<{ table: string; filters: Filter[] }> {
  const { chart } = query.tile
  const finest = chart?.levels?.at(-1)
  const tile =
    chart && finest
      ? { ...query.tile, time: undefined, chart: { ...chart, ...finest, levels: undefined } }
      : query.tile
  return withTile(source, { ...query, tile }, signal, (open) => {
    // What the tile ignores of the page's filters, it cannot ignore of its own marks.
    const { table } = open.scope
    const mark = tileScope(
      { ...query, ...marked, tile: { ...tile, ignore: undefined } },
      table,
      open.relation.columns,
    )
    const filters = [...allFilters(open), ...pageFilters(mark, mark.span)]
    return Promise.resolve({
      table,
      filters: [...new Map(filters.map((filter) => [JSON.stringify(filter), filter])).values()],
    })
  })
}

/**
 * Builds summaries from which these tiles can be answered under the filters that may come next.
 * One for all the tiles of a table takes one pass over it. Where that would be too large, each tile gets its own.
 * Gives whether every tile that could have one now does.
 */
export async function prepareTiles(
  source: TileSource,
  preparation: Preparation,
  signal: AbortSignal,
): Promise<boolean> {
  const { summaries } = source
  async function prepareShared(): Promise<Need[]> {
    const needs = await needsOf(source, preparation, signal)
    const shared = new Map<string, Need>()
    for (const need of needs.filter(({ shape }) => !shape.countsDistinct)) {
      const { relation, shape } = need
      const all = shared.get(relation.key) ?? { ...need, shape: new SummaryShape(relation, shape.zone) }
      shared.set(relation.key, all)
      all.shape.add(shape)
    }
    for (const { table, relation, shape } of shared.values()) await summaries.prepare(table, relation, shape)
    return needs
  }

  let isComplete = true
  for (const { table, relation, shape } of await summaries.expect(prepareShared())) {
    signal.throwIfAborted()
    if (!(await summaries.prepare(table, relation, shape))) isComplete = false
  }
  return isComplete
}

interface Need {
  table: string
  relation: Relation
  shape: SummaryShape
}

async function needsOf(
  source: TileSource,
  { queries, columns, dates }: Preparation,
  signal: AbortSignal,
): Promise<Need[]> {
  const needs: Need[] = []
  for (const query of queries) {
    const adding = withTile(source, query, signal, async (tile) => {
      const { relation, scope } = tile
      const shape = source.summaries.isLarge(relation) ? needOf(tile, await planOf(tile)) : null
      if (!shape) return
      for (const name of columns) if (columnNamed(relation.columns, name)) shape.groupBy(name)
      if (dates && scope.time) shape.groupBy(scope.time.name, 'day')
      needs.push({ table: scope.table, relation, shape })
    })
    // A tile that cannot be read says so itself.
    await adding.catch(() => signal.throwIfAborted())
  }
  return needs
}
