const PADDING = 22
const WIDTH = { least: 156, most: 260 }

const canvas = document.createElement('canvas').getContext('2d')

/** Wide enough for the whole name, in whichever font the system supplies. */
export function nodeWidth(name: string): number {
  if (!canvas) return WIDTH.most
  canvas.font = `500 12px ${getComputedStyle(document.body).fontFamily}`
  return Math.max(WIDTH.least, Math.min(Math.ceil(canvas.measureText(name).width) + PADDING, WIDTH.most))
}
