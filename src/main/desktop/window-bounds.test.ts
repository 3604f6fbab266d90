import { expect, it } from 'vitest'
import { fitOnScreen } from './window-bounds'

const area = { x: 0, y: 30, width: 1600, height: 970 }

it('centres a first window', () => {
  expect(fitOnScreen(null, area)).toEqual({ x: 120, y: 85, width: 1360, height: 860 })
})

it('brings back a window from a larger screen that is gone', () => {
  const saved = { x: 3000, y: -500, width: 1100, height: 1400 }
  expect(fitOnScreen(saved, area)).toEqual({ x: 500, y: 30, width: 1100, height: 970 })
})

it('keeps the title bar in reach on a screen smaller than the window', () => {
  expect(fitOnScreen(null, { x: 0, y: 0, width: 800, height: 600 })).toEqual({
    x: 0,
    y: 0,
    width: 1024,
    height: 700,
  })
})
