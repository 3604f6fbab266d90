import { GRID_COLUMNS, kindOf, MAX_TILE_HEIGHT, type Place } from '@shared/dashboard/dashboard-schema'
import { leastSizes, type PlacedTile } from '@shared/dashboard/layout'
import { clamp, cloneLayout, type Layout, verticalCompactor } from 'react-grid-layout/core'

// Between tiles' places and the grid library's layout, whose items are named by their tile's index.

export function layoutOf(tiles: readonly PlacedTile[]): Layout {
  const items = tiles.map((tile, index) => {
    const { x, y, width: w, height: h } = tile.at
    const least = leastSizes[kindOf(tile)]
    return {
      i: String(index),
      x,
      y,
      w,
      h,
      minW: Math.min(w, least.width),
      minH: Math.min(h, least.height),
      maxH: MAX_TILE_HEIGHT,
    }
  })
  return verticalCompactor.compact(items, GRID_COLUMNS)
}

export function withLayout(tiles: readonly PlacedTile[], layout: Layout): PlacedTile[] {
  return tiles.map((tile, index) => {
    const item = layout.find(({ i }) => i === String(index))
    return item ? { ...tile, at: { x: item.x, y: item.y, width: item.w, height: item.h } } : tile
  })
}

/** One step by keyboard. Tiles rise into any room above them, so a step up or down passes the nearest tile. */
export function stepped(
  layout: Layout,
  index: number,
  [right, down]: [number, number],
  isResize: boolean,
): Layout {
  const copy = cloneLayout(layout)
  const item = copy.find(({ i }) => i === String(index))
  if (!item) return layout
  const { x, y, w, h, minW = 1, minH = 1 } = item
  if (isResize) {
    item.w = clamp(w + right, minW, GRID_COLUMNS - x)
    item.h = clamp(h + down, minH, MAX_TILE_HEIGHT)
  } else {
    const inTheWay = copy.filter(
      (other) => other.x < x + w && x < other.x + other.w && (other.y - y) * down > 0,
    )
    const [nearest] = inTheWay.sort((a, b) => (a.y - b.y) * down)
    item.x = clamp(x + right, 0, GRID_COLUMNS - w)
    if (nearest) item.y = nearest.y + down
  }
  return verticalCompactor.compact(copy, GRID_COLUMNS)
}

export function describePlace({ x, y, width, height }: Place): string {
  return `Column ${x + 1}, row ${y + 1}, ${width} wide, ${height} high`
}
