import { aggregateOf, type ChartSpec, isRanked, levelsOf } from '@shared/chart-spec'
import { isSameName } from '@shared/dashboard/dashboard-schema'
import { readChart } from '../chart/read-chart'
import { findColumn } from '../find-column'
import type { RelationReader } from '../relation'
import { growsWithTime, type OpenTile, partialPeriodNotes, type TilePlan } from './tile-plan'
import { pageFilters } from './tile-scope'

export function planChart(tile: OpenTile, spec: ChartSpec): TilePlan {
  const { source, signal, connection, relation, query, scope } = tile
  const aggregates = spec.y.map((_, index) => aggregateOf(spec, index))
  return {
    describe(shape) {
      if (spec.levels || spec.details || spec.hollow) return false
      shape.groupBy(spec.x, isRanked(spec) ? null : levelsOf(spec)[0]?.grain)
      for (const name of [spec.series, spec.picker]) if (name) shape.groupBy(name)
      return spec.y.every(({ column }, index) => shape.measure(aggregates[index], column))
    },

    async read(rows) {
      const readerOf = (table: string): RelationReader =>
        table === spec.table ? (_, work) => work(connection, rows) : source.readerOf(table)
      const filters = pageFilters(scope, scope.span)
      const found = await readChart(
        readerOf,
        { spec, filters, timeZone: scope.zone, pick: query.pick },
        signal,
        source.cache,
      )
      // A summary by day holds dates where the table holds timestamps.
      const xColumn = rows === relation ? found.xColumn : findColumn(relation.columns, spec.x)
      const zone = found.axis === 'time' && xColumn.kind === 'timestamp' ? scope.zone : null
      const data = { ...found, xColumn, zone }
      const isAlongTime = scope.time !== null && isSameName(scope.time.name, spec.x)
      const mayMislead = isAlongTime && aggregates.some(growsWithTime) && data.points.length > 0
      const notes = data.grain && mayMislead ? await partialPeriodNotes(tile, data.grain) : []
      if (spec.levels && scope.zone !== 'UTC' && xColumn.kind === 'date')
        notes.push(`These days are those of ${data.table}, which may not be those of ${scope.zone}`)
      return { chart: data, notes }
    },
  }
}
