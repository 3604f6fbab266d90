import { GRID_COLUMNS, kindOf, type Place, type Tile, type TileKind } from './dashboard-schema'

export type PlacedTile = Tile & { at: Place }
type Size = Pick<Place, 'width' | 'height'>

/** In pixels. */
export const ROW_HEIGHT = 36
export const TILE_GAP = 12

/** A new row of each kind: its height, and how many tiles come to share its width. */
const usualRows: Record<TileKind, { height: number; most: number }> = {
  kpi: { height: 3, most: 4 },
  chart: { height: 7, most: 2 },
  pivot: { height: 7, most: 1 },
  text: { height: 2, most: 1 },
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

/**
 * Makes room for a tile, moving the others, and gives its place. Rows stay full, so that a page looks finished
 * at every step: a tile shares the last row of its kind while that is evenly divided, and otherwise begins a new one.
 */
function makeRoom(tile: Tile, others: readonly PlacedTile[]): Place {
  const { height, most } = usualRows[kindOf(tile)]
  const peers = inReadingOrder(others.filter((other) => kindOf(other) === kindOf(tile)))
  const last = peers.at(-1)?.at
  const row = peers.filter(({ at }) => at.y === last?.y && at.height === last.height)
  if (last && row.length < most && row.every(({ at }) => at.width * row.length === GRID_COLUMNS)) {
    const width = GRID_COLUMNS / (row.length + 1)
    for (const [index, peer] of row.entries()) peer.at = { ...last, x: index * width, width }
    return { ...last, x: GRID_COLUMNS - width, width }
  }
  const beside = last && { ...last, x: last.x + last.width }
  if (beside && beside.x + beside.width <= GRID_COLUMNS && !others.some(({ at }) => collides(at, beside)))
    return beside

  // KPIs lead the page.
  const y = bottomOf((tile.kpi ? peers : others).map(({ at }) => at))
  const pushed = others.filter(({ at }) => at.y + at.height > y)
  const by = y + height - Math.min(...pushed.map(({ at }) => at.y))
  for (const other of pushed) other.at = { ...other.at, y: other.at.y + by }
  return { x: 0, y, width: GRID_COLUMNS, height: tile.text && !tile.text.body ? 1 : height }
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
  for (const [index, tile] of tiles.entries())
    if (!tile.at) result[index] = { ...tile, at: makeRoom(tile, known()) }
  return result
}
