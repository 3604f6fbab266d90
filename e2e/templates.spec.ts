import { chart, chartValues, choose, pointAt } from './support/charts'
import { show } from './support/screens'
import { expect, tarn, test } from './support/test'

const NOON = Date.UTC(2024, 0, 1, 12)
const reading = (seconds: number, temp: number, humidity: number) =>
  JSON.stringify({ device_id: 'a', timestamp: NOON + seconds * 1000, temp, humidity })

/** Steady days of PM2.5 on EPA's breakpoints, whose indices are therefore 50, 101 and 201. */
const levels = [9, 35.5, 125.5]
const hours = Array.from({ length: 72 }, (_, hour) => ({
  dt: 1704067200 + hour * 3600,
  day: Math.floor(hour / 24),
}))
const pollution = hours.flatMap(({ dt, day }) => [`Mill,${dt},${levels[day]}`, `Peak,${dt},0`])
const weather = hours.map(({ dt, day }) => `Mill,${dt},${273.15 + 10 * day},Rain`)

test('the templates’ charts show the values of their files', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder({
    'Files/raw/weather/full/1/high_temps.csv': 'date,temp\n2024-01-01,50\n2024-01-02,54\n2024-02-01,60\n',
    'Files/raw/weather/full/1/low_temps.csv': 'date,temp\n2024-01-01,30\n2024-01-02,36\n2024-02-01,41\n',
    'Files/raw/bike_sharing/day.csv': 'dteday,windspeed,cnt\n2024-01-01,0,12\n2024-01-02,0.1,30\n',
    'Files/raw/bike_sharing/hour.csv':
      'dteday,hr,windspeed,cnt\n2024-01-01,8,0,12\n2024-01-02,8,0.1,10\n2024-01-02,9,0.1,20\n',
    'Files/raw/iot/a.json': [reading(0, 20, 50), reading(30, 22, 60), reading(60, 25, 40)].join('\n'),
    'Files/raw/air_pollution/a.csv': ['city,dt,pm2_5', ...pollution].join('\n'),
    'Files/raw/historical_weather/a.csv': ['city,dt,temp,weather_main', ...weather].join('\n'),
  })
  for (const template of ['air-quality', 'temperatures', 'bike-sharing', 'iot'])
    await tarn('add', folder, template)
  await tarn('run', folder)
  const { page } = await launch({ folder })
  async function plotted(title: string) {
    await chart(page, title).scrollIntoViewIfNeeded()
    return (await chartValues(chart(page, title))).map(([, ...values]) => values.map(Number))
  }
  const column = async (title: string) => (await plotted(title)).map(([first]) => first)

  await show(page, 'Daily temperatures')
  expect(await plotted('Highs and lows by month')).toEqual([
    [30, 54, 33, 52],
    [41, 60, 41, 60],
  ])
  await show(page, 'Bike sharing')
  expect(await plotted('Rides per day')).toEqual([[12], [30]])
  expect(await plotted('Rides by hour')).toEqual([[22], [20]])
  await show(page, 'IoT')
  expect(await plotted('Live readings')).toEqual([
    [55, 21, 2, 1],
    [40, 25, 1, 1],
  ])

  await show(page, 'Air quality')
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
