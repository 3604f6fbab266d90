import fc from 'fast-check'
import { expect, it } from 'vitest'
import { type Tile, tileKinds } from './dashboard-schema'
import { placed } from './layout'

const tileOf = (kind: string) => ({ [kind]: {} }) as Tile

it('puts KPIs in a row at the top and charts side by side, in whatever order they are added', () => {
  const tiles = ['chart', 'kpi', 'pivot', 'chart', 'kpi'].reduce<Tile[]>(
    (page, kind) => placed([...page, tileOf(kind)]),
    [],
  )
  expect(tiles.map(({ at }) => [at!.x, at!.y])).toEqual([
    [0, 3],
    [0, 0],
    [0, 10],
    [6, 3],
    [6, 0],
  ])
})

it('never lets two tiles overlap, even where a file does', () => {
  const place = fc.record({
    x: fc.nat(6),
    y: fc.nat(12),
    width: fc.integer({ min: 1, max: 6 }),
    height: fc.integer({ min: 1, max: 8 }),
  })
  const tile = fc
    .tuple(fc.constantFrom(...tileKinds), fc.option(place, { nil: undefined, freq: 2 }))
    .map(([kind, at]) => ({ ...tileOf(kind), at }))
  fc.assert(
    fc.property(fc.array(tile), (tiles) => {
      const cells = placed(tiles).flatMap(({ at: { x, y, width, height } }) =>
        Array.from(
          { length: width * height },
          (_, cell) => `${x + (cell % width)},${y + Math.floor(cell / width)}`,
        ),
      )
      expect(new Set(cells).size).toBe(cells.length)
    }),
    { seed: 16 },
  )
})
