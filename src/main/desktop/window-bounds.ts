export interface Bounds {
  x: number
  y: number
  width: number
  height: number
}

export const MINIMUM_SIZE = { width: 1024, height: 700 }
const DEFAULT_SIZE = { width: 1360, height: 860 }

/** The remembered bounds, moved and shrunk into a screen's work area; centred where there are none. */
export function fitOnScreen(saved: Bounds | null | undefined, area: Bounds): Bounds {
  const size = saved ?? DEFAULT_SIZE
  const width = clamp(size.width, MINIMUM_SIZE.width, area.width)
  const height = clamp(size.height, MINIMUM_SIZE.height, area.height)
  const spareX = area.width - width
  const spareY = area.height - height
  return {
    x: clamp(saved?.x ?? area.x + Math.round(spareX / 2), area.x, area.x + spareX),
    y: clamp(saved?.y ?? area.y + Math.round(spareY / 2), area.y, area.y + spareY),
    width,
    height,
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most))
}
