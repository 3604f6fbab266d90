import { readFileSync } from 'node:fs'
import path from 'node:path'
import type { Page } from '@playwright/test'
import { chart, chartValues, choose } from './support/charts'
import { button, lastRun, show } from './support/screens'
import { copySample, expect, hasShared, sharedFolder, tarn, test } from './support/test'

test.skip(!hasShared, 'The samples are absent.')

const sampleLines = (file: string) =>
  readFileSync(path.join(sharedFolder, 'samples', file), 'utf8')
    .trim()
    .split(/\r?\n/)
const sum = (values: unknown[]) => values.reduce<number>((total, value) => total + (Number(value) || 0), 0)
const totalOf = async (page: Page, title: string) =>
  sum((await chartValues(chart(page, title))).flatMap((row) => row.slice(1)))

async function run(page: Page, title: string) {
  await show(page, title)
  await button(page, 'Run').click()
  await expect(lastRun(page)).toContainText('Succeeded', { timeout: 60_000 })
}

test('Boston’s worst day has an AQI of 122, and 25 of its hours are over 100', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder()
  for (const name of ['air_pollution', 'historical_weather'])
    copySample(`air/${name}`, folder, `Files/raw/${name}`)
  await tarn('add', folder, 'air-quality')
  const { page } = await launch({ folder })
  await run(page, 'Air quality')
  await expect(page.getByRole('region', { name: 'Lineage' }).getByRole('link')).toHaveCount(12)

  const daily = chart(page, 'Daily air quality')
  const days = await chartValues(daily)
  const [worst] = days.toSorted((a, b) => (Number(b[1]) || 0) - (Number(a[1]) || 0))
  expect([worst![0], worst![1], worst![3]]).toEqual(['2025-06-12', '122', 'Unhealthy for Sensitive Groups'])
  await expect(daily.getByRole('application')).toContainText(/Good\s*Moderate\s*Unhealthy for/)
  await expect(daily.getByRole('list', { name: 'Legend' })).toContainText('OzonePM2.5')
  expect(await totalOf(page, 'High-pollution hours')).toBe(25)
  expect(await totalOf(page, 'Weather conditions')).toBe(337)

  await daily.getByRole('button', { name: /^Date range/ }).click()
  await page.getByLabel('From', { exact: true }).fill('2025-06-11')
  await page.getByLabel('To', { exact: true }).fill('2025-06-13')
  await page.getByRole('button', { name: 'Apply' }).click()
  expect((await chartValues(daily)).map(([date]) => date)).toEqual(['2025-06-11', '2025-06-12', '2025-06-13'])
})

test('five cities are compared, each with the values that it has alone', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder()
  copySample('air/flat/air_pollution_5_cities_7_days.csv', folder, 'Files/raw/air_pollution/cities.csv')
  await tarn('add', folder, 'air-quality')
  const { page } = await launch({ folder })
  await run(page, 'Air quality')
  const [compared, daily] = [chart(page, 'Locations compared'), chart(page, 'Daily air quality')]
  const cities = compared.getByRole('list', { name: 'Legend' }).getByRole('button')
  await expect(cities).toHaveCount(5)
  await choose(daily, 'location', await cities.last().innerText())
  const alone = await chartValues(daily)
  expect(alone.length).toBeGreaterThanOrEqual(7)
  // Each city has two columns: its index, and the provisional one.
  expect((await chartValues(compared)).map((row) => row.slice(-2))).toEqual(
    alone.map((row) => [row[1], row.at(-1)]),
  )
})

test('Seattle’s daily lows and highs are charted as the station gave them', async ({
  launch,
  temporaryFolder,
}) => {
  const [header, ...records] = sampleLines('temperatures/SeattleWeather.csv').map((line) =>
    line.replace(', WA', '').replaceAll('"', '').split(','),
  )
  const days = records
    .map((record) => ['DATE', 'TMIN', 'TMAX'].map((name) => record[header!.indexOf(name)]!))
    .filter(([date]) => date! >= '2015-01-01' && date! <= '2018-09-30')
  const csv = (column: number) => `date,temp\n${days.map((day) => `${day[0]},${day[column]}\n`).join('')}`
  const folder = temporaryFolder({
    'Files/raw/weather/incremental/2018-09-30/low_temps.csv': csv(1),
    'Files/raw/weather/incremental/2018-09-30/high_temps.csv': csv(2),
  })
  await tarn('add', folder, 'temperatures')
  const { page } = await launch({ folder })
  await run(page, 'Daily temperatures')
  const charted = await chartValues(chart(page, 'Highs and lows by day'))
  expect(charted).toHaveLength(1_369)
  expect(charted.map((row) => row.map((cell) => cell.replace(/\.0$/, '')))).toEqual(days)
  const [january] = await chartValues(chart(page, 'Highs and lows by month'))
  expect(Number(january![2])).toBe(Math.max(...days.slice(0, 31).map((day) => Number(day[2]))))
})

test('both bike charts add up to 3,292,679 rides', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder()
  for (const name of ['day.csv', 'hour.csv'])
    copySample(`bikes/${name}`, folder, `Files/raw/bike_sharing/${name}`)
  await tarn('add', folder, 'bike-sharing')
  const { page } = await launch({ folder })
  await run(page, 'Bike sharing')
  expect(await totalOf(page, 'Rides per day')).toBe(3_292_679)
  expect(await totalOf(page, 'Rides by hour')).toBe(3_292_679)
})

test('the 8,000 device readings are charted on 2016-03-20', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder()
  copySample('bikes/iot_devices.json', folder, 'Files/raw/iot/devices.json')
  await tarn('add', folder, 'iot')
  const { page } = await launch({ folder })
  await run(page, 'IoT readings')
  const minutes = await chartValues(chart(page, 'Live readings'))
  expect([...new Set(minutes.map(([minute]) => minute!.slice(0, 10)))]).toEqual(['2016-03-20'])
  expect(sum(minutes.map((row) => row[3]))).toBe(8_000)
  const temps = sampleLines('bikes/iot_devices.json').map(
    (line) => (JSON.parse(line) as { temp: number }).temp,
  )
  const mean = sum(minutes.map((row) => Number(row[2]) * Number(row[3]))) / 8_000
  expect(mean).toBeCloseTo(sum(temps) / temps.length, 2)
})
