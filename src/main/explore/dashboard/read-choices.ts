import { type Cell, type Column, METADATA_COLUMNS } from '@shared/columns'
import type { ChoicesQuery, PageChoices } from '@shared/contract/dashboards'
import { tableOf } from '@shared/dashboard/dashboard-schema'
import { type Span, widened } from '@shared/dashboard/periods'
import { identifier } from '../../duckdb/quote'
import { cellText } from '../cell-text'
import { columnNamed } from '../find-column'
import type { TileSource } from './tile-plan'
import { timeColumnOf } from './tile-scope'
import { Timeline } from './time-column'

const MAX_VALUES = 1000

function isFilterable({ name, kind }: Column): boolean {
  return ['text', 'boolean', 'integer'].includes(kind) && !METADATA_COLUMNS.includes(name)
}

/** Each filter's values come table by table, in the order of the tiles, so the first is one that the first tile has. */
export async function readChoices(
  source: TileSource,
  query: ChoicesQuery,
  signal: AbortSignal,
): Promise<PageChoices> {
  const filters = query.columns.map((column) => ({ column, values: new Set<Cell>(), omitted: 0 }))
  const filterable: Column[] = []
  const extents: Span[] = []
  let hasTimestamps = false

  for (const table of new Set(query.tiles.flatMap((tile) => tableOf(tile) ?? []))) {
    const reading = source.readerOf(table)(signal, async (connection, relation) => {
      filterable.push(...relation.columns.filter(isFilterable))
      for (const filter of filters) {
        const column = columnNamed(relation.columns, filter.column)
        if (!column) continue
        const found = await source.cache.tuples<[Cell, bigint]>(
          connection,
          relation,
          `SELECT text, total FROM (
            SELECT ${identifier(column.name)}, ${cellText(column)}, count(*) OVER () FROM (${relation.sql}\n)
            GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT ${MAX_VALUES}
          ) AS found(value, text, total) ORDER BY value NULLS LAST`,
        )
        for (const [text] of found) filter.values.add(text)
        filter.omitted = Math.max(filter.omitted, Number(found[0]?.[1] ?? 0) - found.length)
      }
      for (const tile of query.tiles.filter((other) => tableOf(other) === table)) {
        const time = timeColumnOf(tile, table, relation.columns)
        const extent =
          time && (await new Timeline(connection, relation, time, query.timeZone, source.cache).extent())
        if (extent) extents.push(extent)
        hasTimestamps ||= time?.kind === 'timestamp' || tile.chart?.levels !== undefined
      }
    })
    // A table that cannot be read is for its tiles to report.
    await reading.catch(() => signal.throwIfAborted())
  }

  const all = {
    start: Math.min(...extents.map(({ start }) => start)),
    end: Math.max(...extents.map(({ end }) => end)),
  }
  const textFirst = filterable.sort((a, b) => Number(a.kind === 'integer') - Number(b.kind === 'integer'))
  return {
    days: extents.length > 0 ? widened(all, 'day') : null,
    hasTimestamps,
    filters: filters.map((filter) => ({ ...filter, values: [...filter.values] })),
    columns: [...new Set(textFirst.map(({ name }) => name))],
  }
}
