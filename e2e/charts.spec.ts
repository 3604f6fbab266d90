import { chart, chartValues, choose, dragToZoom, pointAt } from './support/charts'
import { button, lastRun, show } from './support/screens'
import { expect, tarn, test } from './support/test'

/** On day d of January, ZED trades at 100d + 1, 100d + 9 and 100d + 5, a minute apart in each hour from 9 to 16. */
const days = Array.from({ length: 31 }, (_, index) => index + 1)
const dateOf = (day: number) => `2024-01-${String(day).padStart(2, '0')}`
const hours = ['09', '10', '11', '12', '13', '14', '15', '16']
const trades = (day: number, hour: string) =>
  [1, 9, 5].map((extra, minute) => ({ time: `${dateOf(day)} ${hour}:0${minute}`, price: 100 * day + extra }))
const ticks = days
  .flatMap((day) => hours.flatMap((hour) => trades(day, hour)))
  .map(({ time, price }) => `ZED,${price},${time}:00`)
const csv = ['symbol,price,timestamp', 'ACME,7.25,2024-01-05 09:30:00', ...ticks].join('\n')

test('the price chart has a band, a picker and a tooltip, and zooms from days to minutes without the closed hours', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({ 'Files/raw/stocks/ticks.csv': csv })
  await tarn('add', folder, 'stocks')
  const { page } = await launch({ folder })
  const price = chart(page, 'Price')
  const caption = price.getByRole('status')
  const numbers = async () => (await chartValues(price)).map(([x, ...values]) => [x, ...values.map(Number)])

  await show(page, 'Stock')
  await button(page, 'Run').click()
  await expect(lastRun(page)).toContainText('Succeeded')

  await choose(price, 'symbol', 'ACME')
  expect(await numbers()).toEqual([['2024-01-05 09:30', 7.25, 7.25, 7.25]])
  await choose(price, 'symbol', 'ZED')
  await expect(caption).toContainText('By day')
  expect(await numbers()).toEqual(days.map((d) => [dateOf(d), 100 * d + 1, 100 * d + 9, 100 * d + 5]))
  await expect(price.getByRole('listitem')).toHaveText(['Low – High', 'Last'])
  await expect(price.locator('.recharts-area-area')).toBeVisible()
  await expect(price.locator('.recharts-line-curve')).toBeVisible()

  await pointAt(price, 0.5)
  await expect(price.getByRole('tooltip')).toHaveText(/^2024-01-16\s*Low1,601High1,609Last1,605$/)

  await dragToZoom(price, 0.42, 0.58)
  await expect(caption).toContainText('By hour')
  expect(await numbers()).toContainEqual(['2024-01-16 12:00', 1601, 1609, 1605])

  await price.getByRole('button', { name: /^Date range/ }).click()
  await page.getByLabel('From', { exact: true }).fill('2024-01-16')
  await page.getByLabel('To', { exact: true }).fill('2024-01-16')
  await page.getByRole('button', { name: 'Apply' }).click()
  await price.getByRole('button', { name: 'Zoom in' }).click()
  await expect(caption).toContainText('By minute')
  const middle = hours.slice(2, 6).flatMap((hour) => trades(16, hour))
  expect(await numbers()).toEqual(middle.map(({ time, price }) => [time, price, price, price]))
  // The hour between two bursts of trades is as wide as the minute between two trades.
  await pointAt(price, 3 / 11)
  await expect(price.getByRole('tooltip')).toContainText('2024-01-16 12:00')

  await price.getByRole('button', { name: 'Reset zoom' }).click()
  await expect(caption).toContainText('By day')

  const compared = await chartValues(chart(page, 'Symbols compared'))
  expect(Number(compared[4]![1])).toBe(100)
  for (const day of days) expect(Number(compared[day - 1]![2])).toBeCloseTo(((100 * day + 5) / 105) * 100, 9)
})
