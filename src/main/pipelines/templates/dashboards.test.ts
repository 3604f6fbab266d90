import { readdirSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import type { Report } from '@shared/contract/dashboards'
import { titleOf } from '@shared/dashboard/dashboard-schema'
import { readReport } from '../../lakehouse/dashboards/read-report'
import { pollutionCsv, runAirQuality } from '../../testing/air-lakehouse'
import { openLakehouse, resources, type TestLakehouse } from '../../testing/lakehouse'
import { templateLakehouse } from '../../testing/template-lakehouse'

const reportOf = ({ workspace }: TestLakehouse, name: string) =>
  readReport(workspace, { name }, new AbortController().signal)
const tileOf = ({ tiles }: Report, title: string) => tiles.find(({ tile }) => titleOf(tile) === title)!.data!
const valuesOf = (report: Report, titles: string[]) =>
  titles.map((title) => Number(tileOf(report, title).kpi!.value))

it("reads every tile of every template's dashboard, even before there are files", async () => {
  const lake = await openLakehouse()
  const templates = readdirSync(path.join(resources, 'templates'))
  for (const template of templates) await lake.call('templates.add', { template })
  await lake.run()
  for (const template of templates) {
    const { tiles } = await reportOf(lake, template)
    expect(tiles.length).toBeGreaterThan(4)
    expect(tiles.flatMap(({ error }) => error ?? [])).toEqual([])
  }
})

it("shows one symbol's last price, low and high, and its change since the last close", async () => {
  const ticks = [
    'A,10,2024-03-01 15:00:00',
    'A,8,2024-03-01 20:59:00',
    'A,14,2024-03-04 15:00:00',
    'A,9,2024-03-04 15:00:30',
    'B,500,2024-03-05 15:00:00',
  ]
  const lake = await templateLakehouse('stocks', 'Files/raw/stocks', {
    'a.csv': ['symbol,price,timestamp', ...ticks].join('\n'),
  })
  await lake.run()
  const report = await reportOf(lake, 'stocks')
  expect(report.filters).toEqual(['Symbol: A'])
  expect(valuesOf(report, ['Last price', 'Low', 'High'])).toEqual([9, 8, 14])
  expect(tileOf(report, 'Last price').kpi!.change).toMatchObject({
    current: { value: '9.0' },
    previous: { value: '8.0' },
  })
  expect(tileOf(report, 'Symbols compared').chart!.series).toEqual(['A', 'B'])

  // In Tokyo the first ticks fall on 2 March, which the table of days does not have.
  const { tile } = report.tiles.find((other) => titleOf(other.tile) === 'Price')!
  const times = [{ start: Date.UTC(2024, 2, 2), end: Date.UTC(2024, 2, 3) }]
  const { chart } = await lake.call('tiles.data', { tile, timeZone: 'Asia/Tokyo', times })
  expect(chart!.points.map(({ x, cells }) => [x, cells[2]])).toEqual([
    [Date.UTC(2024, 2, 2, 0, 0), '10.0'],
    [Date.UTC(2024, 2, 2, 5, 59), '8.0'],
  ])
})

it('counts no provisional day as clean', async () => {
  // 9 and 35.5 are EPA's breakpoints for 50 and 101. The third day has four hours of PM2.5 beside a whole day of clean CO.
  const rows = Array.from({ length: 72 }, (_, hour) => ({
    location: 'Mill',
    dt: 1704067200 + hour * 3600,
    co: 100,
    pm2_5: hour < 24 ? 9 : hour < 48 ? 35.5 : hour < 52 ? 125.5 : undefined,
  }))
  const { lake } = await runAirQuality({ 'air_pollution/a.csv': pollutionCsv(rows) })
  const report = await reportOf(lake, 'air-quality')
  expect(valuesOf(report, ['Last complete day', 'Highest AQI', 'Average AQI', 'Provisional days'])).toEqual([
    101, 201, 75.5, 1,
  ])
  expect(tileOf(report, 'Days by category').chart!.points.map(({ x, cells }) => [x, ...cells])).toEqual([
    ['Good', '1'],
    ['Unhealthy for Sensitive Groups', '1'],
  ])
  expect(tileOf(report, 'Calendar').chart!.points.map(({ cells }) => cells)).toEqual([
    ['50', null],
    ['101', null],
    [null, '201'],
  ])
})
