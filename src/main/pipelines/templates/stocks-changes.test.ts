import fc from 'fast-check'
import { expect, it } from 'vitest'
import { expectIncrementalEqualsFull } from '../../testing/file-changes'
import { expectedPrices, PRICE_QUERIES, type Tick, tickTime } from '../../testing/price-oracle'

const MIDNIGHT = Date.UTC(2024, 0, 1)
/** Seconds on both sides of the edges of a minute, an hour and a day. */
const OFFSETS = [-3601, -1, -0.001, 0, 30, 59.999, 60, 3600, 86_400]

it('keeps prices right through any changes to the tick files', () =>
  expectIncrementalEqualsFull<Tick>({
    template: { template: 'stocks' },
    paths: ['a.csv', 'b.csv', 'b/a.csv', 'c.jsonl', 'd.csv', 'e.jsonl'].map(
      (name) => `Files/raw/stocks/${name}`,
    ),
    row: fc.record({
      symbol: fc.constantFrom('A', 'A', 'A', 'B', ''),
      price: fc.nat(20).map((quarters) => quarters / 4),
      time: fc.constantFrom(...OFFSETS).map((seconds) => tickTime(MIDNIGHT + seconds * 1000)),
    }),
    render: (ticks, path) =>
      path.endsWith('.csv')
        ? `symbol,price,time\n${ticks.map(({ symbol, price, time }) => `${symbol},${price},${time}\n`).join('')}`
        : ticks.map((tick) => `${JSON.stringify(tick)}\n`).join(''),
    check: async (lake, files) => {
      const ticks = files.flatMap(([, rows]) => rows)
      for (const grain of ['minute', 'hour', 'day'] as const) {
        expect(await lake.tuples(PRICE_QUERIES[grain])).toEqual(expectedPrices(ticks, grain))
      }
    },
  }))
