import fc from 'fast-check'
import { expect, it } from 'vitest'
import type { TileData, TileQuery } from '@shared/contract/dashboards'
import { tileSchema } from '@shared/dashboard/dashboard-schema'
import { tileSource } from '../../lakehouse/dashboards/tile-source'
import { openLakehouse } from '../../testing/lakehouse'
import { prepareTiles, readTile } from './read-tile'
import { Summaries } from './summaries'
import { generatedSales, PRODUCTS, REGIONS, salesLakehouse } from './testing/sales'

const { signal } = new AbortController()
const [HOUR, DAY] = [3_600_000, 86_400_000]
const table = 'sales'
const tiles = [
  { kpi: { title: 'Sum', table, column: 'amount' } },
  {
    kpi: {
      title: 'Average',
      table,
      column: 'weight',
      aggregate: 'avg',
      filters: [{ column: 'product', operator: '!=', value: 'rug' }],
    },
  },
  { kpi: { title: 'Distinct', table, column: 'customer', aggregate: 'distinct' } },
  {
    chart: {
      title: 'Weeks',
      table,
      x: 'at',
      grain: 'week',
      series: 'region',
      y: ['amount', { column: 'amount', aggregate: 'count' }],
    },
  },
  {
    chart: {
      title: 'Top',
      table,
      type: 'bar',
      x: 'region',
      picker: 'product',
      top: 2,
      y: { column: 'customer', aggregate: 'avg' },
    },
  },
  {
    pivot: {
      title: 'Pivot',
      table,
      rows: ['region', 'product'],
      columns: { column: 'at', grain: 'month' },
      values: [
        { aggregate: 'count' },
        ...['sum', 'avg', 'min', 'max'].map((aggregate) => ({ column: 'amount', aggregate })),
      ],
    },
  },
].map((tile) => tileSchema.parse(tile))

const queryOf = (tile: TileQuery['tile'], page: Partial<TileQuery> = {}): TileQuery => ({
  tile,
  timeZone: 'UTC',
  filters: [],
  times: [],
  ...page,
})

/** Doubles differ in their last digits with the order of adding. */
function comparable(data: TileData) {
  return JSON.parse(JSON.stringify({ ...data, isFromSummary: null }), (_, value: unknown) =>
    typeof value === 'string' && /^-?\d+\.\d+$/.test(value) ? Number(Number(value).toPrecision(11)) : value,
  )
}

async function sources(share: number) {
  const { lake } = await salesLakehouse(generatedSales(3000))
  const direct = tileSource(lake.workspace.lakehouse)
  const summaries = new Summaries(lake.workspace.lakehouse.database, {
    leastTableRows: 1,
    share,
    rows: Infinity,
  })
  return { lake, direct, summed: { ...direct, summaries } }
}

it('answers from a summary exactly as from the rows, under any filters and in any zone', async () => {
  const { direct, summed } = await sources(10)
  const some = (column: string, values: (string | null)[]) =>
    fc
      .subarray(values)
      .map((chosen) => (chosen.length > 0 ? [{ column, operator: 'in' as const, values: chosen }] : []))
  const spanIn = (unit: number) =>
    fc
      .tuple(fc.integer({ min: -5, max: 100 }), fc.nat(24), fc.integer({ min: 1, max: 60 }))
      .map(([day, skipped, length]) => {
        const start = Date.UTC(2024, 0, 1) + day * DAY + skipped * unit
        return [{ start, end: start + length * unit }]
      })
  const pages = fc.record({
    timeZone: fc.constantFrom('UTC', 'America/New_York', 'Asia/Kathmandu'),
    filters: fc.tuple(some('region', REGIONS), some('product', PRODUCTS)).map((parts) => parts.flat()),
    times: fc.oneof(fc.constant([]), spanIn(DAY), spanIn(DAY), spanIn(HOUR)),
  })
  await fc.assert(
    fc.asyncProperty(pages, async (page) => {
      const queries = tiles.map((tile) => queryOf(tile, page))
      await prepareTiles(summed, { queries, columns: ['region', 'product'], dates: true }, signal)
      for (const query of queries) {
        const [fast, slow] = [await readTile(summed, query, signal), await readTile(direct, query, signal)]
        expect([fast.isFromSummary, slow.isFromSummary]).toEqual([true, false])
        expect(comparable(fast)).toEqual(comparable(slow))
      }
    }),
    { seed: 16, numRuns: 10, endOnFailure: true },
  )
})

it('reads the table for whatever a summary does not hold, and after the table has changed', async () => {
  const { lake, summed } = await sources(0.5)
  const [sum] = tiles
  const prepare = (columns: string[]) =>
    prepareTiles(summed, { queries: [queryOf(sum!)], columns, dates: true }, signal)
  const isSummed = async (page: Partial<TileQuery>, tile = sum!) =>
    (await readTile(summed, queryOf(tile, page), signal)).isFromSummary
  const only = (column: string, value: string) => ({
    filters: [{ column, operator: 'in' as const, values: [value] }],
  })
  const start = Date.UTC(2024, 1, 1)

  expect(await prepare(['region'])).toBe(true)
  expect(await isSummed({ ...only('region', 'East'), times: [{ start, end: start + 9 * DAY }] })).toBe(true)
  expect(await isSummed(only('product', 'rug'))).toBe(false)
  expect(await isSummed({ timeZone: 'Europe/Paris' })).toBe(false)
  expect(await isSummed({ times: [{ start, end: start + 9 * DAY + HOUR }] })).toBe(false)
  expect(await isSummed({}, { kpi: { ...sum!.kpi!, aggregate: 'median' } })).toBe(false)
  // Nearly every row would be a group of its own.
  expect(await prepare(['weight'])).toBe(false)

  const before = Number((await readTile(summed, queryOf(sum!), signal)).kpi!.value)
  lake.write({
    'Files/raw/sales/b.csv':
      'at,region,product,customer,amount,weight\n2024-04-12 10:00:00,East,rug,1,100,1\n',
  })
  await lake.run()
  for (const isFromSummary of [false, true]) {
    const after = await readTile(summed, queryOf(sum!), signal)
    expect([Number(after.kpi!.value), after.isFromSummary]).toEqual([
      expect.closeTo(before + 100),
      isFromSummary,
    ])
    await prepare(['region'])
  }
})

it('keeps a sum beyond 64 bits exact', async () => {
  const large = 2n ** 62n + 1n
  const lake = await openLakehouse({ 'large.csv': `n\n${`${large}\n`.repeat(5)}` })
  const { lakehouse } = lake.workspace
  const summaries = new Summaries(lakehouse.database, { leastTableRows: 1, share: 1, rows: 5 })
  const source = { ...tileSource(lakehouse), summaries }
  const query = queryOf({ kpi: { title: 'Sum', table: 'large', column: 'n', aggregate: 'sum' } })
  // Asked together, as the window does, the tile waits for the summary.
  const [data] = await Promise.all([
    readTile(source, query, signal),
    prepareTiles(source, { queries: [query], columns: [], dates: true }, signal),
  ])
  expect(data).toMatchObject({ isFromSummary: true, kpi: { value: String(5n * large) } })
})
