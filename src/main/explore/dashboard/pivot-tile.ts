import type { Grain } from '@shared/chart-spec'
import { type Cell, isTemporal } from '@shared/columns'
import type { PivotData, PivotKey } from '@shared/contract/dashboards'
import { isSameName, type PivotGroup, type PivotSpec } from '@shared/dashboard/dashboard-schema'
import { identifier } from '../../duckdb/quote'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import type { Relation } from '../relation'
import { groupedRows, growsWithTime, type OpenTile, partialPeriodNotes, type TilePlan } from './tile-plan'
import { pageFilters } from './tile-scope'
import { periodSql, requireTime } from './time-column'

const MAX_ROWS = 300
const MAX_COLUMNS = 40

export function planPivot(tile: OpenTile, spec: PivotSpec): TilePlan {
  const { relation, scope } = tile
  const withGrain = ({ column, grain }: PivotGroup): PivotGroup => {
    const { name, kind } = (grain ? requireTime : findColumn)(relation.columns, column, scope.table)
    return { column: name, grain: grain ?? (isTemporal(kind) ? 'day' : undefined) }
  }
  const groups = [...spec.rows, ...(spec.columns ? [spec.columns] : [])].map(withGrain)
  const measures = spec.values.map(({ column, aggregate = 'sum' }) => ({ column, aggregate }))
  const timeGrain: Grain | undefined = groups.find(({ column }) =>
    isSameName(column, scope.time?.name ?? ''),
  )?.grain

  /** Every cell, subtotal and total is one grouping set of the rows. None is added up from other cells. */
  async function readPivot(rows: Relation): Promise<PivotData> {
    const keyed = groups.map(({ column: name, grain }, index) => {
      const column = findColumn(rows.columns, name)
      const alias = `k${index}`
      return grain
        ? { alias, key: periodSql(column, grain, scope.zone), shown: alias }
        : { alias, key: identifier(column.name), shown: cellText({ ...column, name: alias }) }
    })
    const filters = [...(spec.filters ?? []), ...pageFilters(scope, scope.span)]
    const grouped = await groupedRows(
      tile,
      rows,
      filters,
      keyed.map(({ key }) => key),
      measures,
    )
    const down = keyed.slice(0, spec.rows.length)
    const across = keyed[spec.rows.length]
    const aliases = down.map(({ alias }) => alias).join(', ')
    const rowOrder = down.map(({ alias }, index) => `depth > ${index}, ${alias} NULLS LAST`)
    const found = await tile.connection.tuples<[bigint, bigint, number, boolean, PivotKey, ...PivotKey[]]>(`
      SELECT
        dense_rank() OVER (ORDER BY depth = 0, ${rowOrder.join(', ')}) AS row_place,
        dense_rank() OVER (ORDER BY is_total${across ? `, ${across.alias} NULLS LAST` : ''}) AS column_place,
        depth, is_total, ${across?.shown ?? 'NULL'}, ${down.map(({ shown }) => shown).join(', ')},
        ${measures.map((_, index) => `CAST(value${index} AS VARCHAR)`).join(', ')}
      FROM (
        SELECT
          ${keyed.map(({ alias }) => alias).join(', ')},
          CAST(${down.length} - bit_count(grouping(${aliases})) AS INTEGER) AS depth,
          ${across ? `grouping(${across.alias}) = 1` : 'TRUE'} AS is_total,
          ${grouped.values.map((value, index) => `${value} AS value${index}`).join(', ')}
        FROM ${grouped.rows} GROUP BY ROLLUP (${aliases})${across ? `, ROLLUP (${across.alias})` : ''})
      QUALIFY (row_place <= ${MAX_ROWS} OR depth = 0) AND (column_place <= ${MAX_COLUMNS} OR is_total)
      ORDER BY row_place, column_place`)

    const [lastRow = 1n, lastColumn = 1n] = found.at(-1) ?? []
    const [rowCount, columnCount] = [Number(lastRow) - 1, Number(lastColumn) - 1]
    const width = Math.min(columnCount, MAX_COLUMNS)
    const columns: PivotKey[] = []
    const byPlace = new Map<bigint, PivotData['rows'][number]>()
    for (const [rowPlace, columnPlace, depth, isTotal, columnKey, ...rest] of found) {
      const row = byPlace.get(rowPlace) ?? {
        keys: rest.slice(0, depth),
        cells: Array.from({ length: width + 1 }, () => measures.map(() => null)),
      }
      byPlace.set(rowPlace, row)
      const place = isTotal ? width : Number(columnPlace) - 1
      row.cells[place] = rest.slice(down.length) as Cell[]
      if (!isTotal) columns[place] = columnKey
    }
    const omitted = { rows: Math.max(0, rowCount - MAX_ROWS), columns: columnCount - width }
    return { columns, rows: [...byPlace.values()], omitted }
  }

  return {
    describe(shape) {
      for (const { column, grain } of groups) shape.groupBy(column, grain)
      return measures.every(({ aggregate, column }) => shape.measure(aggregate, column))
    },
    async read(rows) {
      const pivot = await readPivot(rows)
      const mayMislead = pivot.rows.length > 1 && measures.some(({ aggregate }) => growsWithTime(aggregate))
      const omitted = Object.entries(pivot.omitted).flatMap(([what, count]) =>
        count > 0 ? `More ${what} not shown: ${count.toLocaleString('en-US')}. The totals include them` : [],
      )
      return {
        pivot,
        notes: [...omitted, ...(timeGrain && mayMislead ? await partialPeriodNotes(tile, timeGrain) : [])],
      }
    },
  }
}
