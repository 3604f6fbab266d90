import { Graph, layout } from '@dagrejs/dagre'

export const NODE_HEIGHT = 66
const MARGIN = 12
const ROW_GAP = 10
const COLUMN_GAP = { least: 24, ample: 48, most: 96 }
/** Spare room widens the boxes by up to this, for their notes, before it widens the gaps further. */
const MOST_GROWTH = 44
/** Below this the text is too small to read, so a wider graph scrolls. */
const LEAST_ZOOM = 0.85

export interface Box {
  name: string
  inputs: string[]
  width: number
}

export interface Layout {
  /** The top left corner and width of each box, before the zoom. */
  places: Map<string, { x: number; y: number; width: number }>
  zoom: number
  width: number
  height: number
}

/** Columns from left to right, each as wide as its widest box, spread or shrunk towards the room given. */
export function layOut(boxes: readonly Box[], room: number): Layout {
  const graph = new Graph().setGraph({ rankdir: 'LR', nodesep: ROW_GAP, edgesep: ROW_GAP })
  for (const { name } of boxes) graph.setNode(idOf(name), { width: 1, height: NODE_HEIGHT })
  for (const { name, inputs } of boxes) {
    for (const input of inputs) graph.setEdge(idOf(input), idOf(name), {})
  }
  layout(graph)

  const centres = boxes.map((box) => {
    const { x, y } = graph.node(idOf(box.name)) as { x: number; y: number }
    return { ...box, x, y }
  })
  const columns = [...new Set(centres.map(({ x }) => x))]
    .sort((a, b) => a - b)
    .map((x) => centres.filter((box) => box.x === x))
    .map((members) => ({ members, width: Math.max(...members.map(({ width }) => width)) }))
  const spare = room - 2 * MARGIN - columns.reduce((sum, { width }) => sum + width, 0)
  const gaps = Math.max(1, columns.length - 1)
  const growth = clamp((spare - gaps * COLUMN_GAP.ample) / columns.length, 0, MOST_GROWTH)
  const gap = clamp((spare - growth * columns.length) / gaps, COLUMN_GAP.least, COLUMN_GAP.most)
  const rows = centres.map(({ y }) => y)
  const top = Math.min(...rows)

  const places: Layout['places'] = new Map()
  let x = MARGIN
  for (const { members, width } of columns) {
    for (const { name, y } of members) places.set(name, { x, y: y - top + MARGIN, width: width + growth })
    x += width + growth + gap
  }
  const width = x - gap + MARGIN
  const height = Math.max(...rows) - top + NODE_HEIGHT + 2 * MARGIN
  const zoom = Math.max(LEAST_ZOOM, Math.min(1, room / width))
  return { places, zoom, width: Math.floor(width * zoom), height: Math.ceil(height * zoom) }
}

function clamp(pixels: number, least: number, most: number): number {
  return Math.max(least, Math.min(Math.floor(pixels), most))
}

/** Dagre keys plain objects by id, where a table named `constructor` would already seem present. */
function idOf(name: string): string {
  return `table ${name}`
}
