const PADDING = 22
const WIDTH = { least: 156, most: 260 }

const canvas = document.createElement('canvas').getContext('2d')
/** The graph is drawn again at each step of a run, and reading the font makes the browser work out all styles. */
const widths = new Map<string, number>()

/** Wide enough for the whole name, in whichever font the system supplies. */
export function nodeWidth(name: string): number {
  const width = widths.get(name) ?? measure(name)
  widths.set(name, width)
  return width
}

function measure(name: string): number {
  if (!canvas) return WIDTH.most
  canvas.font = `500 12px ${getComputedStyle(document.body).fontFamily}`
  return Math.max(WIDTH.least, Math.min(Math.ceil(canvas.measureText(name).width) + PADDING, WIDTH.most))
}
