import { GRID_COLUMNS, kindOf, type Place, type Tile, type TileKind } from './dashboard-schema'

export type PlacedTile = Tile & { at: Place }
type Size = Pick<Place, 'width' | 'height'>

/** In pixels. */
export const ROW_HEIGHT = 36
export const TILE_GAP = 12

const usualSizes: Record<TileKind, Size> = {
  kpi: { width: 3, height: 3 },
  chart: { width: 6, height: 7 },
  pivot: { width: 12, height: 7 },
  text: { width: 12, height: 2 },
}

export const leastSizes: Record<TileKind, Size> = {
  kpi: { width: 2, height: 3 },
  chart: { width: 3, height: 4 },
  pivot: { width: 3, height: 3 },
  text: { width: 2, height: 1 },
}

function collides(a: Place, b: Place): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
}

export function bottomOf(places: readonly Place[]): number {
  return Math.max(0, ...places.map(({ y, height }) => y + height))
}

export function inReadingOrder<Item extends { at: Place }>(items: readonly Item[]): Item[] {
  return [...items].sort((a, b) => a.at.y - b.at.y || a.at.x - b.at.x)
}

/** Beside the last tile of its kind where there is room, and otherwise in a new row. KPIs lead the page. */
function placeFor(tile: Tile, others: readonly PlacedTile[]): Place {
  const size = usualSizes[kindOf(tile)]
  const places = others.map(({ at }) => at)
  const peers = inReadingOrder(others.filter((other) => kindOf(other) === kindOf(tile))).map(({ at }) => at)
  const last = peers.at(-1)
  if (last) {
    const beside = { x: last.x + last.width, y: last.y, width: size.width, height: last.height }
    if (beside.x + beside.width <= GRID_COLUMNS && !places.some((place) => collides(place, beside)))
      return beside
  }
  return { x: 0, y: bottomOf(tile.kpi ? peers : places), ...size }
}

/** The tiles in the same order, each with a place that it shares with no other. */
export function placed(tiles: readonly Tile[]): PlacedTile[] {
  const result: PlacedTile[] = []
  const known = (): PlacedTile[] => result.filter(Boolean)
  const given = tiles.flatMap((tile, index) => (tile.at ? { index, tile, at: tile.at } : []))
  for (const { index, tile, at } of inReadingOrder(given)) {
    let place = at
    for (let hit; (hit = known().find((other) => collides(other.at, place)));)
      place = { ...place, y: hit.at.y + hit.at.height }
    result[index] = { ...tile, at: place }
  }
  for (const [index, tile] of tiles.entries()) {
    if (tile.at) continue
    const at = placeFor(tile, known())
    // A new row of KPIs goes in above the other tiles.
    if (known().some((other) => collides(other.at, at))) {
      const pushed = known().filter((other) => other.at.y + other.at.height > at.y && !other.kpi)
      const by = at.y + at.height - Math.min(...pushed.map((other) => other.at.y))
      for (const other of pushed) other.at = { ...other.at, y: other.at.y + by }
    }
    result[index] = { ...tile, at }
  }
  return tiles.every(({ at }) => at) ? result : placed(result)
}
