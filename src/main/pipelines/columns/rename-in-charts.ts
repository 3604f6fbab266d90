import { titleFor } from '@shared/chart-labels'
import { chartSpecSchema } from '@shared/chart-spec'
import { tileSchema } from '@shared/dashboard/dashboard-schema'
import { defaultTitle } from '@shared/dashboard/tile-labels'
import { isRecord } from '../../system/is-record'
import { mapsIn, type Place, type Settings } from './place'
import { fateOf, goneNames, hasColumn, isSame, type Shape } from './shape'

// These change a chart or a dashboard as its file has it, with any shorthand.

export type ShapeOf = (table: unknown) => Promise<Shape>

/** The keys that every level of a chart shares, and those of KPIs and pivot tables. */
const SHARED_KEYS = [
  'y',
  'series',
  'picker',
  'details',
  'marker',
  'hollow',
  'filters',
  'column',
  'rows',
  'columns',
  'values',
]

export const contentOf = (tile: Settings): Settings | undefined =>
  [tile.kpi, tile.chart, tile.pivot].find(isRecord)

const levelsOf = (chart: Settings): Settings[] => [chart, ...mapsIn(chart.levels)]

export async function shapesOf(chart: Settings | undefined, shapeOf: ShapeOf): Promise<Shape[]> {
  const shapes: Shape[] = []
  for (const { table } of chart ? levelsOf(chart) : []) shapes.push(await shapeOf(table))
  return shapes
}

/** Also for a KPI and a pivot table. `shapes` are those of its levels. */
export function renameInChart(place: Place, chart: Settings, shapes: Shape[]): void {
  const before = defaultTitlesOf(chart)
  for (const [index, level] of levelsOf(chart).entries())
    place.followKeys(level, ['x'], ...shapes.slice(index, index + 1))
  place.followKeys(chart, SHARED_KEYS, ...shapes)
  // A title that Tarn gave names the columns. The user's own stays.
  const title = defaultTitlesOf(chart)[before.indexOf(String(chart.title))]
  if (title) chart.title = title
}

/** What these settings would be titled as a chart, and as each kind of tile. */
function defaultTitlesOf(settings: Settings): (string | undefined)[] {
  // A saved chart's file has a format, and may have SQL in place of a table.
  const keys = Object.entries(settings).filter(([key]) => key !== 'format' && key !== 'sql')
  const given = { table: 'query', ...Object.fromEntries(keys) }
  const chart = chartSpecSchema.safeParse(given).data
  const tiles = ['kpi', 'chart', 'pivot'].map((kind) => tileSchema.safeParse({ [kind]: given }).data)
  return [chart && titleFor(chart), ...tiles.map((tile) => tile && defaultTitle(tile))]
}

export function renameInTile(place: Place, tile: Settings, shapes: Shape[]): void {
  renameInChart(place, contentOf(tile) ?? {}, shapes)
  place.followKeys(tile, ['time'], ...shapes.slice(0, 1))
}

/** A page's filter reaches every tile whose table has its column, and must reach the same ones afterwards. */
export function renameInPageFilter(place: Place, dashboard: Settings, index: number, shapes: Shape[]): void {
  const filters = dashboard.filters as unknown[]
  const filter = filters[index]
  const name = String(isRecord(filter) ? filter.column : filter)
  const to = place.follow(name, ...shapes.filter(({ before }) => hasColumn(before, name)))
  for (const shape of shapes) {
    const gained = goneNames(shape).find(
      (gone) => !isSame(gone, name) && isSame(fateOf(shape, gone) ?? '', name),
    )
    if (gained) place.leave(gained, `It would begin to filter the tiles in which ${gained} becomes ${name}.`)
    if (!isSame(to, name) && hasColumn(shape.before, to))
      place.leave(name, `Another tile already has a column ${to}.`)
  }
  if (to === name) return
  filters[index] = isRecord(filter) ? { ...filter, column: to } : to
  const followed = (other: unknown): unknown => (isSame(String(other), name) ? to : other)
  for (const tile of mapsIn(dashboard.tiles).filter(({ ignore }) => ignore !== undefined))
    tile.ignore = Array.isArray(tile.ignore) ? tile.ignore.map(followed) : followed(tile.ignore)
}
