import { expect, test } from 'vitest'
import { layOut, NODE_HEIGHT } from './layout'

const box = (name: string, ...inputs: string[]) => ({ name, inputs, width: 150 })
const chain = (length: number) =>
  Array.from({ length }, (_, index) => (index ? box(`t${index}`, `t${index - 1}`) : box('t0')))

test('every table lies right of its inputs, and none overlap', () => {
  const boxes = [
    box('raw'),
    box('constructor'),
    box('clean', 'raw'),
    box('daily', 'clean', 'constructor'),
    box('weekly', 'clean', 'raw'),
    box('alone'),
  ]
  const { places, height } = layOut(boxes, 700)
  for (const { name, inputs } of boxes) {
    const { x, y } = places.get(name)!
    for (const input of inputs) expect(x).toBeGreaterThan(places.get(input)!.x + 150)
    const touching = [...places.values()].filter(
      (other) => Math.abs(other.x - x) < 150 && Math.abs(other.y - y) < NODE_HEIGHT,
    )
    expect(touching).toHaveLength(1)
    expect(y + NODE_HEIGHT).toBeLessThan(height)
  }
})

test('a graph shrinks to fit, but scrolls before its text becomes too small', () => {
  expect(layOut(chain(4), 730).zoom).toBe(1)
  expect(layOut(chain(5), 800).width).toBeLessThanOrEqual(800)
  expect(layOut(chain(12), 730).zoom).toBe(0.85)
  expect(layOut(chain(12), 730).width).toBeGreaterThan(730)
})
