import { expect, it } from 'vitest'
import type { KpiComparison } from '@shared/contract/dashboards'
import { spanLabel } from '@shared/dashboard/periods'
import { openLakehouse } from '../../testing/lakehouse'
import { days, generatedSales, PRODUCTS, REGIONS, type Sale, salesLakehouse, total } from './testing/sales'

const sales = generatedSales(1500)
const revenue = { kpi: { title: 'Revenue', table: 'sales', column: 'amount' } }
const dayIn = (timeZone: string) => new Intl.DateTimeFormat('en-CA', { timeZone })
function between(first: string, last: string, timeZone = 'UTC') {
  const day = dayIn(timeZone)
  return sales.filter(({ at }) => day.format(at) >= first && day.format(at) <= last)
}
function compared(change: unknown) {
  const { current, previous, isUnfinished } = change as KpiComparison
  return [
    spanLabel(current.span),
    Number(current.value),
    spanLabel(previous.span),
    Number(previous.value),
    isUnfinished,
  ]
}

it('compares a KPI like for like, and marks the period that the data cuts short', async () => {
  const { tile } = await salesLakehouse(sales)
  const { kpi } = await tile({ tile: revenue })
  expect(Number(kpi!.value)).toBe(total(sales))
  expect(kpi!.trend.map(({ span, value, isPartial }) => [spanLabel(span), Number(value), isPartial])).toEqual(
    [
      ['Jan 2024', total(between('2024-01-01', '2024-01-31')), false],
      ['Feb 2024', total(between('2024-02-01', '2024-02-29')), false],
      ['Mar 2024', total(between('2024-03-01', '2024-03-31')), false],
      ['Apr 2024', total(between('2024-04-01', '2024-04-12')), true],
    ],
  )
  expect(compared(kpi!.change)).toEqual([
    'Apr 1 – 12, 2024',
    total(between('2024-04-01', '2024-04-12')),
    'Mar 1 – 12, 2024',
    total(between('2024-03-01', '2024-03-12')),
    true,
  ])

  const changeIn = async (first: string, last: string) =>
    (await tile({ tile: revenue, times: [days(first, last)] })).kpi!.change
  expect(compared(await changeIn('2024-03-01', '2024-03-31'))).toEqual([
    'Mar 2024',
    total(between('2024-03-01', '2024-03-31')),
    'Feb 2024',
    total(between('2024-02-01', '2024-02-29')),
    false,
  ])
  // Of the ten days before, the data has only the last four.
  expect(compared(await changeIn('2024-01-05', '2024-01-14'))).toEqual([
    'Jan 11 – 14, 2024',
    total(between('2024-01-11', '2024-01-14')),
    'Jan 1 – 4, 2024',
    total(between('2024-01-01', '2024-01-04')),
    false,
  ])
  expect(await changeIn('2024-01-01', '2024-01-31')).toEqual({ reason: 'No earlier period to compare with' })
})

it('takes rows dated at the start of each month for whole months, and a last value from the period before with rows', async () => {
  const lake = await openLakehouse({
    'monthly.csv': 'month,total\n2024-01-01,10\n2024-02-01,20\n2024-03-01,30\n',
    'daily.csv': 'day,total\n2024-02-01,1\n2024-02-20,5\n2024-03-01,2\n',
    'prices.csv': 'at,price\n2024-03-04 10:00:00,7\n2024-03-01 15:00:00,5\n2024-03-01 09:00:00,4\n,99\n',
  })
  const change = async (table: string, settings: object) =>
    (await lake.call('tiles.data', { tile: { kpi: { title: 'K', table, column: 'total', ...settings } } }))
      .kpi!.change
  expect(compared(await change('monthly', { grain: 'month' }))).toEqual([
    'Mar 2024',
    30,
    'Feb 2024',
    20,
    false,
  ])
  expect(compared(await change('daily', { grain: 'month' }))).toEqual([
    'Mar 1, 2024',
    2,
    'Feb 1, 2024',
    1,
    true,
  ])
  const last = { column: 'price', aggregate: 'last', grain: 'day' } as const
  expect(compared(await change('prices', last))).toEqual(['Mar 4, 2024', 7, 'Mar 1, 2024', 5, false])
  const { kpi } = await lake.call('tiles.data', { tile: { kpi: { title: 'K', table: 'prices', ...last } } })
  expect(kpi!.value).toBe('7')
  const ends = (['first', 'last'] as const).map((aggregate) => ({ column: 'price', aggregate }))
  const { pivot } = await lake.call('tiles.data', {
    tile: { pivot: { title: 'P', table: 'prices', rows: 'price', values: ends } },
  })
  expect(pivot!.rows.at(-1)!.cells).toEqual([['4', '7']])
  const firstDay = await lake.call('tiles.data', {
    tile: { kpi: { title: 'K', table: 'prices', ...last } },
    times: [days('2024-03-01', '2024-03-01')],
  })
  expect(compared(firstDay.kpi!.change)).toEqual([
    'Mar 1, 2024 15:00 – 16:00',
    5,
    'Mar 1, 2024 09:00 – 10:00',
    4,
    false,
  ])
})

it("computes each of a pivot's cells and totals from the rows", async () => {
  const { tile } = await salesLakehouse(sales)
  const values = [
    { column: 'amount', aggregate: 'avg' },
    { column: 'customer', aggregate: 'distinct' },
    { aggregate: 'count' },
  ]
  const columns = { column: 'at', grain: 'month' }
  const { pivot, notes } = await tile({
    tile: { pivot: { title: 'P', table: 'sales', rows: ['region', 'product'], columns, values } },
  })

  const months = [0, 1, 2, 3].map((month) => Date.UTC(2024, month))
  const groups = [
    ...REGIONS.flatMap((region) => [[region], ...PRODUCTS.map((product) => [region, product])]),
    [],
  ]
  function figures(rows: Sale[]) {
    const mean = total(rows) / rows.filter(({ cents }) => cents !== null).length
    return [expect.closeTo(mean, 9), new Set(rows.map(({ customer }) => customer)).size, rows.length]
  }
  expect(pivot!.columns).toEqual(months)
  expect(pivot!.rows.map(({ keys, cells }) => [keys, cells.map((cell) => cell.map(Number))])).toEqual(
    groups.map((keys) => {
      const rows = sales.filter(({ region, product }) =>
        keys.every((key, level) => key === [region, product][level]),
      )
      return [
        keys,
        [
          ...months.map((_, month) => rows.filter(({ at }) => new Date(at).getUTCMonth() === month)),
          rows,
        ].map(figures),
      ]
    }),
  )
  expect(notes).toEqual(['Partial month: Apr 1 – 12, 2024'])

  const large = await tile({
    tile: {
      pivot: { title: 'P', table: 'sales', rows: 'amount', columns: 'at', values: { aggregate: 'count' } },
    },
  })
  expect(large.pivot!.omitted).toEqual({
    rows: new Set(sales.map(({ cents }) => cents)).size - 300,
    columns: 103 - 40,
  })
  expect(large.pivot!.rows.at(-1)!.cells.at(-1)).toEqual(['1500'])
  expect(large.notes).toHaveLength(2)
})

it("reads the page's days in its zone, in every kind of tile and in the rows behind them", async () => {
  const { lake, tile } = await salesLakehouse(sales)
  const timeZone = 'America/New_York'
  const page = {
    timeZone,
    times: [days('2024-03-09', '2024-03-11')],
    filters: [{ column: 'REGION', operator: 'in' as const, values: ["O'North", null] }],
  }
  const rowsOf = (first: string, last: string) =>
    between(first, last, timeZone).filter(({ region }) => region === null || region === "O'North")
  const byDay = ['2024-03-09', '2024-03-10', '2024-03-11'].map((day) => [
    Date.parse(day),
    total(rowsOf(day, day)),
  ])
  const chart = {
    chart: { title: 'C', table: 'sales', type: 'bar', x: 'at', grain: 'day', y: 'amount' },
  } as const

  expect(Number((await tile({ ...page, tile: revenue })).kpi!.value)).toBe(
    total(rowsOf('2024-03-09', '2024-03-11')),
  )
  expect(
    (await tile({ ...page, tile: chart })).chart!.points.map(({ x, cells }) => [x, Number(cells[0])]),
  ).toEqual(byDay)
  const { pivot } = await tile({
    ...page,
    tile: { pivot: { title: 'P', table: 'sales', rows: 'at', values: 'amount' } },
  })
  expect(pivot!.rows.slice(0, -1).map(({ keys, cells }) => [keys[0], Number(cells[0]![0])])).toEqual(byDay)

  const marked = { times: [days('2024-03-10', '2024-03-10')] }
  const { table: name, filters } = await lake.call('tiles.rows', { ...page, tile: chart, marked })
  const { matchingRows } = await lake.call('grid.summary', { dataset: { kind: 'table', name }, filters })
  expect(matchingRows).toBe(rowsOf('2024-03-10', '2024-03-10').length)
})

it('says which filters do not reach a tile, and where it had to widen or guess', async () => {
  const lake = await openLakehouse({
    'targets.csv': 'region,goal\nEast,5\nWest,7\n',
    'orders.csv': 'ordered,shipped,goal\n2024-03-01,2024-03-05,1\n2024-03-05,2024-03-09,2\n',
  })
  const read = async (table: string, page: object, tile: object = {}) => {
    const { kpi, unreached, notes } = await lake.call('tiles.data', {
      ...page,
      tile: { ...tile, kpi: { title: 'K', table, column: 'goal' } },
    })
    return [kpi!.value, unreached, notes]
  }
  const only = (column: string, value: string) => ({ column, operator: 'in', values: [value] })
  const fifth = days('2024-03-05', '2024-03-05')
  const page = { filters: [only('region', 'East'), only('product', 'rug')], times: [fifth] }
  expect(await read('targets', page)).toEqual(['5', ['product', 'date'], []])
  expect(await read('targets', page, { ignore: 'region' })).toEqual(['12', ['region', 'product', 'date'], []])
  expect(await read('orders', { times: [fifth] })).toEqual(['2', [], ['Dates are those of ordered']])
  expect(await read('orders', { times: [fifth] }, { time: 'shipped' })).toEqual(['1', [], []])
  // A click in a chart of the same table keeps to the column that the chart draws.
  expect(await read('orders', { times: [{ ...fifth, table: 'orders', column: 'shipped' }] })).toEqual([
    '1',
    [],
    [],
  ])
  expect(
    await read('orders', { times: [{ ...fifth, end: fifth.start + 60_000 }] }, { time: 'ordered' }),
  ).toEqual(['2', [], ['Whole days, since ordered has no time of day']])
  expect(
    await read('orders', { times: [fifth, days('2024-03-01', '2024-03-01')] }, { time: 'ordered' }),
  ).toEqual([null, [], []])
  await expect(read('targets', {}, { time: 'region' })).rejects.toThrow(
    'region is VARCHAR (text), so it cannot be used as a time.',
  )
  await expect(read('targets', {}, { time: 'when' })).rejects.toThrow('targets has no column "when".')
})

it('suggests tiles that all draw, money first', async () => {
  const { lake, tile } = await salesLakehouse(sales, {
    'names.csv': 'name\nAda\nBo\n',
    'numbers.csv': 'k0,v0\n1,2\n3,4\n',
  })
  const { kpi, chart, pivot } = await lake.call('tiles.suggest', { table: 'sales' })
  expect([kpi[0], chart[0], chart[1], pivot[0]].map((spec) => spec!.title)).toEqual([
    'Sum of amount',
    'Sum of amount by day',
    'Sum of amount by region',
    'Sum of amount by region and month',
  ])
  for (const table of ['sales', 'names', 'numbers']) {
    const suggested = await lake.call('tiles.suggest', { table })
    for (const kind of ['kpi', 'chart', 'pivot'] as const) {
      expect(suggested[kind].length).toBeGreaterThan(0)
      for (const spec of suggested[kind]) expect((await tile({ tile: { [kind]: spec } }))[kind]).toBeDefined()
    }
  }
})

it('dates a low by the rows that pass the filters, and not by the whole table', async () => {
  const lake = await openLakehouse({
    'prices.csv': 'day,symbol,price\n2019-10-11,A,2\n2019-10-13,A,1\n2023-09-05,B,9\n',
  })
  const { kpi } = await lake.call('tiles.data', {
    tile: { kpi: { title: 'Low', table: 'prices', column: 'price', aggregate: 'min', grain: 'day' } },
    filters: [{ column: 'symbol', operator: 'in', values: ['A'] }],
  })
  expect([kpi!.value, spanLabel(kpi!.span!)]).toEqual(['1', 'Oct 11 – 13, 2019'])
})
