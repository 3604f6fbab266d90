import { measureLabel } from '@shared/chart-labels'
import { type ChartSpec, type Grain, grains, type Measure } from '@shared/chart-spec'
import { namesLabel, usualAggregate } from '@shared/column-roles'
import { type Column, isNumeric, METADATA_COLUMNS } from '@shared/columns'
import type { TileSuggestions } from '@shared/contract/dashboards'
import type { PivotGroup, PivotSpec } from '@shared/dashboard/dashboard-schema'
import { chartTitle, pivotTitle } from '@shared/dashboard/tile-labels'
import { grainMs } from '@shared/grain'
import { identifier } from '../../duckdb/quote'
import type { TileSource } from './tile-plan'
import { timeColumnsOf, Timeline } from './time-column'

const SAMPLE_ROWS = 50_000
const MAX_COLUMNS = 100
const MAX_BARS = 12
/** Periods along a line, and across a pivot. */
const MOST_POINTS = 130
const MOST_HEADINGS = 13

type Aggregated = Measure & Required<Pick<Measure, 'aggregate'>>

/** Tiles that a person might well want of a table, from its columns' names, types and first rows. */
export function suggestTiles(
  source: TileSource,
  table: string,
  signal: AbortSignal,
): Promise<TileSuggestions> {
  return source.readerOf(table)(signal, async (connection, relation) => {
    const { columns, sql } = relation
    const own = columns.filter(({ name }) => !METADATA_COLUMNS.includes(name)).slice(0, MAX_COLUMNS)
    const counts = ['count(*)', ...own.map(({ name }) => `count(DISTINCT ${identifier(name)})`)]
    const [[sampled = 0n, ...distinct] = []] = await connection.tuples<bigint[]>(
      `SELECT ${counts.join(', ')} FROM (SELECT * FROM (${sql}\n) LIMIT ${SAMPLE_ROWS})`,
    )
    const valuesIn = (column: Column): number => Number(distinct[own.indexOf(column)])

    const [time] = timeColumnsOf(own)
    const extent = time && (await new Timeline(connection, relation, time, 'UTC', source.cache).extent())
    const grainGiving = (most: number): Grain => {
      const least = Math.max(
        extent ? (extent.end - extent.start) / most : 0,
        time?.kind === 'date' ? grainMs.day : 0,
        // No finer than the rows themselves, where the sample shows all of them.
        extent && time && sampled < SAMPLE_ROWS ? (extent.end - extent.start) / valuesIn(time) / 2 : 0,
      )
      return (
        grains.find((grain) => grainMs[grain] >= least && (grain !== 'week' || most > MOST_HEADINGS)) ??
        'year'
      )
    }

    // A column with nearly as many values as rows names the rows, and does not group them.
    const awkwardness = (column: Column): number =>
      valuesIn(column) < 2
        ? Infinity
        : Math.abs(Math.log(valuesIn(column) / 6)) + (namesLabel(column.name) ? 2 : 0)
    const categories = own
      .filter(({ kind }) => kind === 'text' || kind === 'boolean')
      .sort((a, b) => awkwardness(a) - awkwardness(b) || 0)
    const measures = measuresOf(own)
    const [main = COUNT] = measures
    const grain = grainGiving(MOST_POINTS)

    const overTime = (y: Measure): Omit<ChartSpec, 'title' | 'table'>[] =>
      time ? [{ type: 'line', x: time.name, grain, y: [y] }] : []
    const bars = (time || categories.length > 0 ? categories : columns.slice(0, 1)).map((column) => ({
      type: 'bar' as const,
      x: column.name,
      y: [main],
      sort: 'descending' as const,
      top: valuesIn(column) > MAX_BARS ? MAX_BARS : undefined,
    }))
    const charts = [
      ...overTime(main),
      ...bars.slice(0, 2),
      ...measures.slice(1).flatMap(overTime),
      ...bars.slice(2),
    ]

    const periods: PivotGroup[] = time ? [{ column: time.name, grain: grainGiving(MOST_HEADINGS) }] : []
    const groups = categories.map(({ name }): PivotGroup => ({ column: name }))
    const across = [
      ...periods,
      ...categories
        .filter((column) => valuesIn(column) <= MOST_HEADINGS)
        .map(({ name }) => ({ column: name })),
    ]
    const pivots = [...groups, ...periods, ...columns.slice(0, 1).map(({ name }) => ({ column: name }))].map(
      (rows): Omit<PivotSpec, 'title'> => ({
        table,
        rows: [rows],
        columns: across.find(({ column }) => column !== rows.column),
        values: [main],
      }),
    )

    return {
      columns,
      grain,
      kpi: measures.map((measure) => ({
        title: measureLabel(measure, measure.aggregate),
        table,
        ...measure,
      })),
      chart: charts.map((chart) => ({ title: chartTitle(chart), table, ...chart })),
      pivot: pivots.map((pivot) => ({ title: pivotTitle(pivot), ...pivot })),
    }
  })
}

const COUNT: Aggregated = { aggregate: 'count' }

/** Money first, then other things that add up, then readings. Counting the rows comes second. */
function measuresOf(columns: readonly Column[]): Aggregated[] {
  const rank = ({ name, kind }: Column): number =>
    (usualAggregate(name) === 'sum' ? 0 : 2) + (kind === 'integer' ? 1 : 0)
  const [first, ...rest] = columns
    .filter(({ name, kind }) => isNumeric(kind) && !namesLabel(name))
    .sort((a, b) => rank(a) - rank(b))
    .map(({ name }): Aggregated => ({ column: name, aggregate: usualAggregate(name) }))
  return first ? [first, COUNT, ...rest] : [COUNT]
}
