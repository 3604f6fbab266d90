import { isRanked, levelsOf, type Level } from '@shared/chart-spec'
import type { Column } from '@shared/columns'
import type { ChartData, ChartQuery } from '@shared/contract/charts'
import type { Filter } from '@shared/filter'
import { findColumn } from '../find-column'
import { filtersTest } from '../grid/filtered-rows'
import type { RelationReader } from '../relation'
import type { ChartCache } from './chart-cache'
import { ChartSource, type DistinctValues, type Pick } from './chart-source'
import { ENOUGH_PERIODS, levelFor } from './level'
import { readPoints } from './read-points'

const MAX_CHOICES = 1000
/** As many as there are colours that can be told apart. */
const MAX_SERIES = 8

/** Without a cache, nothing is kept for the next request. */
export async function readChart(
  readerOf: (table: string) => RelationReader,
  query: ChartQuery,
  signal: AbortSignal,
  cache?: ChartCache,
): Promise<ChartData> {
  const { spec, range } = query
  const levels = levelsOf(spec)
  const [coarsest = spec] = levels
  const filters = [...(spec.filters ?? []), ...(query.filters ?? [])]
  const timeZone = query.timeZone ?? spec.time_zone ?? 'UTC'

  function from<Result>(
    level: Level,
    pick: Pick | undefined,
    work: (source: ChartSource) => Promise<Result>,
  ): Promise<Result> {
    return readerOf(level.table)(signal, async (connection, relation) => {
      const x = findColumn(relation.columns, level.x, level.table)
      const own = filters.map((filter) =>
        levels.length > 1 && levels.some((other) => other.x === filter.column) ? movedTo(x, filter) : filter,
      )
      const test = await filtersTest(connection, relation.columns, own, level.table)
      const settings = {
        level,
        pick,
        test,
        timeZone,
        asCategories: isRanked(spec) || spec.categories !== undefined,
      }
      return work(new ChartSource(connection, relation, settings, cache))
    })
  }

  // The coarsest table is the quickest to list values from; only the finest knows where the data ends.
  // Its dates may not be the zone's, though, and a filter in the zone could then miss all its rows.
  const listed = filters.some((filter) => 'time_zone' in filter) ? (levels.at(-1) ?? coarsest) : coarsest
  const distinct = (column: string, limit: number, pick?: Pick): Promise<DistinctValues> =>
    from(listed, pick, (source) => source.distinct(column, limit))
  const choices = spec.picker ? await distinct(spec.picker, MAX_CHOICES) : { values: [], omitted: 0 }
  const value =
    query.pick !== undefined && choices.values.includes(query.pick) ? query.pick : choices.values[0]
  const pick = spec.picker ? { column: spec.picker, value: value ?? null } : undefined
  const series = spec.series ? await distinct(spec.series, MAX_SERIES, pick) : { values: [null], omitted: 0 }
  const extent = await from(levels.at(-1) ?? spec, pick, (source) => source.extent())

  const read = (level: Level): Promise<ChartData> =>
    from(level, pick, async (source) => ({
      axis: source.axis,
      zone: source.zone,
      table: level.table,
      tables: source.relation.tables ?? levels.map(({ table }) => table),
      xColumn: source.xColumn,
      grain: source.grain,
      extent,
      ...(spec.skip_gaps && range && { beyond: await source.beyond(range) }),
      choices: choices.values,
      pick: value ?? null,
      series: spec.series ? series.values : [],
      omitted: { choices: choices.omitted, series: series.omitted },
      warnings: source.relation.warnings ?? [],
      ...(await readPoints(source, spec, series.values, { range, cache })),
    }))

  const view = range ?? extent
  const index = query.level ?? (view ? levelFor(levels, view) : 0)
  let data = await read(levels[index] ?? coarsest)
  // Where gaps take no room, only the periods that have rows count towards a shape.
  for (const finer of spec.skip_gaps && query.level === undefined ? levels.slice(index + 1) : []) {
    if (data.totalPoints < ENOUGH_PERIODS) data = await read(finer)
  }
  return data
}

/** A filter on one level's x, for another's. A level of dates keeps each day that the filter touches. */
function movedTo({ name, kind }: Column, filter: Filter): Filter {
  const moved = { ...filter, column: name }
  if (kind !== 'date' || !('value' in moved)) return moved
  const day = (time: string): string => time.trim().split(/[ T]/)[0] ?? time
  if ('to' in moved) return { ...moved, value: day(moved.value), to: day(moved.to) }
  const hasTime = /[1-9]/.test(moved.value.trim().slice(day(moved.value).length))
  const operator =
    hasTime && moved.operator === '<' ? '<=' : hasTime && moved.operator === '>' ? '>=' : moved.operator
  return { ...moved, operator, value: day(moved.value) }
}
