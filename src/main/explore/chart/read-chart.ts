import { levelsOf, type Level } from '@shared/chart-spec'
import type { ChartData, ChartQuery } from '@shared/contract/charts'
import type { RelationReader } from '../relation'
import { ChartSource, type DistinctValues, type Pick } from './chart-source'
import { levelFor } from './level'
import { readPoints } from './read-points'

const MAX_CHOICES = 1000
/** As many as there are colours that can be told apart. */
const MAX_SERIES = 8

export async function readChart(
  readerOf: (table: string) => RelationReader,
  query: ChartQuery,
  signal: AbortSignal,
): Promise<ChartData> {
  const { spec } = query
  const levels = levelsOf(spec)

  function from<Result>(
    level: Level,
    pick: Pick | undefined,
    work: (source: ChartSource) => Promise<Result>,
  ): Promise<Result> {
    return readerOf(level.table)(signal, (connection, relation) =>
      work(new ChartSource(connection, relation, level, pick)),
    )
  }

  // The coarsest table is the quickest to list values from; only the finest knows where the data ends.
  const distinct = (column: string, limit: number, pick?: Pick): Promise<DistinctValues> =>
    from(spec, pick, (source) => source.distinct(column, limit))
  const choices = spec.picker ? await distinct(spec.picker, MAX_CHOICES) : { values: [], omitted: 0 }
  const value =
    query.pick !== undefined && choices.values.includes(query.pick) ? query.pick : choices.values[0]
  const pick = spec.picker ? { column: spec.picker, value: value ?? null } : undefined
  const series = spec.series ? await distinct(spec.series, MAX_SERIES, pick) : { values: [null], omitted: 0 }
  const extent = await from(levels.at(-1) ?? spec, pick, (source) => source.extent())

  const view = query.range ?? extent
  const level = levels[query.level ?? (view ? levelFor(levels, view) : 0)] ?? spec
  return from(level, pick, async (source) => ({
    axis: source.axis,
    zone: source.axis === 'time' && source.column(level.x).kind !== 'date' ? 'UTC' : null,
    table: level.table,
    grain: source.grain,
    extent,
    choices: choices.values,
    pick: value ?? null,
    series: spec.series ? series.values : [],
    omitted: { choices: choices.omitted, series: series.omitted },
    ...(await readPoints(await source.within(query.range), spec, series.values, query.range)),
  }))
}
