import { chart, chartValues, choose, pointAt } from './support/charts'
import { button, lastRun, show } from './support/screens'
import { expect, tarn, test } from './support/test'

/** Steady days of PM2.5 on EPA's breakpoints, whose indices are therefore 50, 101 and 201. */
const levels = [9, 35.5, 125.5]
const hours = Array.from({ length: 72 }, (_, hour) => ({
  dt: 1704067200 + hour * 3600,
  day: Math.floor(hour / 24),
}))
const pollution = hours.flatMap(({ dt, day }) => [`Mill,${dt},${levels[day]}`, `Peak,${dt},0`])
const weather = hours.map(({ dt, day }) => `Mill,${dt},${273.15 + 10 * day},Rain`)

test('the air-quality charts show the daily AQI, its main pollutant and the weather', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'Files/raw/air_pollution/a.csv': ['city,dt,pm2_5', ...pollution].join('\n'),
    'Files/raw/historical_weather/a.csv': ['city,dt,temp,weather_main', ...weather].join('\n'),
  })
  await tarn('add', folder, 'air-quality')
  const { page } = await launch({ folder })
  await button(page, 'Run all').click()
  await expect(lastRun(page)).toContainText('Succeeded')
  await show(page, 'Charts')
  const column = async (title: string, index = 1) => {
    await chart(page, title).scrollIntoViewIfNeeded()
    return (await chartValues(chart(page, title))).map((row) => Number(row[index]))
  }

  const daily = chart(page, 'Daily air quality')
  await choose(daily, 'location', 'Mill')
  expect(await column('Daily air quality')).toEqual([50, 101, 201])
  await pointAt(daily, 0.5)
  await expect(daily.getByRole('tooltip')).toContainText('PM2.5')
  await expect(daily.getByRole('tooltip')).toContainText('Unhealthy for Sensitive Groups')
  await choose(daily, 'location', 'Peak')
  expect(await column('Daily air quality')).toEqual([0, 0, 0])

  expect(await column('Locations compared')).toEqual([50, 101, 201])
  expect(await column('Pollutant trends')).toEqual(levels)
  // The trailing 24-hour mean reaches 35.5 only in the second day's last hour.
  expect(await column('High-pollution hours')).toEqual([0, 1, 24])
  expect(await column('Temperature')).toEqual([32, 50, 68])
  expect(await column('Weather conditions')).toEqual([24, 24, 24])
})
