import { type Column, isTemporal } from '@shared/columns'
import type { TileQuery } from '@shared/contract/dashboards'
import { isSameName, type Tile } from '@shared/dashboard/dashboard-schema'
import { isWhole, overlap, type Span, widened } from '@shared/dashboard/periods'
import type { Filter } from '@shared/filter'
import { columnNamed } from '../find-column'
import { requireTime, spanFilters, timeColumnsOf } from './time-column'

/** The page's filters, as they apply to the table of one tile. */
export interface TileScope {
  table: string
  zone: string
  /** The column that the page's dates apply to. */
  time: Column | null
  /** The part of that column's time that is on view. Null for all of it. */
  span: Span | null
  /** The page's filters, apart from `span`. */
  filters: Filter[]
  unreached: string[]
  notes: string[]
}

/** The column that the tile names, else the one that it draws along, else the table's first. */
export function timeColumnOf(tile: Tile, table: string, columns: readonly Column[]): Column | null {
  if (tile.time) return requireTime(columns, tile.time, table)
  return drawnTime(tile, columns) ?? timeColumnsOf(columns)[0] ?? null
}

function drawnTime({ chart, pivot }: Tile, columns: readonly Column[]): Column | undefined {
  return [chart?.x, pivot?.columns?.column, ...(pivot?.rows.map(({ column }) => column) ?? [])]
    .flatMap((name) => (name && columnNamed(columns, name)) || [])
    .find(({ kind }) => isTemporal(kind))
}

export function tileScope(query: TileQuery, table: string, columns: readonly Column[]): TileScope {
  const { tile, timeZone: zone } = query
  const unreached = new Set<string>()
  const notes = new Set<string>()
  const isIgnored = (name: string): boolean => tile.ignore?.some((other) => isSameName(other, name)) ?? false

  const filters = query.filters.flatMap((filter) => {
    const column = isIgnored(filter.column) ? undefined : columnNamed(columns, filter.column)
    if (!column) unreached.add(filter.column)
    return column ? { ...filter, column: column.name } : []
  })

  const own = timeColumnOf(tile, table, columns)
  // A chart's finer levels hold times of day, even where its own table holds dates.
  const time =
    own && tile.chart?.levels && isSameName(own.name, tile.chart.x)
      ? { ...own, kind: 'timestamp' as const }
      : own
  const spans: Span[] = []
  for (const { table: source, column: name, ...span } of query.times) {
    const named = source && name && isSameName(source, table) ? columnNamed(columns, name) : undefined
    const column = named && isTemporal(named.kind) && named.name !== time?.name ? named : time
    if (!column || isIgnored(column.name)) {
      unreached.add('date')
      continue
    }
    const isCoarser = column.kind === 'date' && !isWhole(span, 'day')
    if (isCoarser) notes.add(`Whole days, since ${column.name} has no time of day`)
    if (column === time) spans.push(isCoarser ? widened(span, 'day') : span)
    else filters.push(...spanFilters(column, span, zone))
  }
  const wasGuessed = !tile.time && !drawnTime(tile, columns) && timeColumnsOf(columns).length > 1
  if (time && spans.length > 0 && wasGuessed) notes.add(`Dates are those of ${time.name}`)

  return { table, zone, time, span: overlap(spans), filters, unreached: [...unreached], notes: [...notes] }
}

/** The page's filters, with `span` in place of the page's own. */
export function pageFilters({ time, zone, filters }: TileScope, span: Span | null): Filter[] {
  return time && span ? [...filters, ...spanFilters(time, span, zone)] : filters
}

export function ownFilters({ kpi, chart, pivot }: Tile): Filter[] {
  return (kpi ?? chart ?? pivot)?.filters ?? []
}
