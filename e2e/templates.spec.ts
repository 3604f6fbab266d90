import { chart, chartValues } from './support/charts'
import { show } from './support/screens'
import { expect, tarn, test } from './support/test'

const NOON = Date.UTC(2024, 0, 1, 12)
const reading = (seconds: number, temp: number, humidity: number) =>
  JSON.stringify({ device_id: 'a', timestamp: NOON + seconds * 1000, temp, humidity })

test('the temperature, bike and device charts show the values of their files', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'Files/raw/weather/full/1/high_temps.csv': 'date,temp\n2024-01-01,50\n2024-01-02,54\n2024-02-01,60\n',
    'Files/raw/weather/full/1/low_temps.csv': 'date,temp\n2024-01-01,30\n2024-01-02,36\n2024-02-01,41\n',
    'Files/raw/bike_sharing/day.csv': 'dteday,windspeed,cnt\n2024-01-01,0,12\n2024-01-02,0.1,30\n',
    'Files/raw/bike_sharing/hour.csv':
      'dteday,hr,windspeed,cnt\n2024-01-01,8,0,12\n2024-01-02,8,0.1,10\n2024-01-02,9,0.1,20\n',
    'Files/raw/iot/a.json': [reading(0, 20, 50), reading(30, 22, 60), reading(60, 25, 40)].join('\n'),
  })
  for (const template of ['temperatures', 'bike-sharing', 'iot']) await tarn('add', folder, template)
  await tarn('run', folder)
  const { page } = await launch({ folder })
  await show(page, 'Charts')
  const plotted = async (title: string) =>
    (await chartValues(chart(page, title))).map(([, ...values]) => values.map(Number))

  expect(await plotted('Highs and lows by month')).toEqual([
    [30, 54, 33, 52],
    [41, 60, 41, 60],
  ])
  expect(await plotted('Rides per day')).toEqual([[12], [30]])
  expect(await plotted('Rides by hour')).toEqual([[22], [20]])
  expect(await plotted('Live readings')).toEqual([
    [55, 21, 2, 1],
    [40, 25, 1, 1],
  ])
})
