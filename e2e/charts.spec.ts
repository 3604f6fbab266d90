import { chart, chartValues, choose, dragToZoom, pointAt } from './support/charts'
import { button, lastRun, show } from './support/screens'
import { expect, tarn, test } from './support/test'

/** On day d of January, ZED trades at 100d + 1, 100d + 9 and 100d + 5, a minute apart from noon. */
const days = Array.from({ length: 31 }, (_, index) => index + 1)
const dateOf = (day: number) => `2024-01-${String(day).padStart(2, '0')}`
const ticks = days.flatMap((day) =>
  [1, 9, 5].map((extra, minute) => `ZED,${100 * day + extra},${dateOf(day)} 12:0${minute}:00`),
)
const csv = ['symbol,price,timestamp', 'ACME,7.25,2024-01-05 09:30:00', ...ticks].join('\n')

test('the price chart has a band, a picker and a tooltip, and zooms from days to minutes', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({ 'Files/raw/stocks/ticks.csv': csv })
  await tarn('add', folder, 'stocks')
  const { page } = await launch({ folder })
  const price = chart(page, 'Price')
  const caption = price.getByRole('status')
  const numbers = async () => (await chartValues(price)).map(([x, ...values]) => [x, ...values.map(Number)])

  await show(page, 'Charts')
  await expect(price).toContainText('Not built yet')
  await show(page, 'Overview')
  await button(page, 'Run all').click()
  await expect(lastRun(page)).toContainText('Succeeded')
  await show(page, 'Charts')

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

  await dragToZoom(price, 0.45, 0.55)
  await expect(caption).toContainText('By hour')
  expect(await numbers()).toContainEqual(['2024-01-16 12:00', 1601, 1609, 1605])

  await price.getByRole('button', { name: /^Date range/ }).click()
  await page.getByLabel('From', { exact: true }).fill('2024-01-16')
  await page.getByLabel('To', { exact: true }).fill('2024-01-16')
  await page.getByRole('button', { name: 'Apply' }).click()
  await price.getByRole('button', { name: 'Zoom in' }).click()
  await expect(caption).toContainText('By minute')
  expect(await numbers()).toEqual([
    ['2024-01-16 12:00', 1601, 1601, 1601],
    ['2024-01-16 12:01', 1609, 1609, 1609],
    ['2024-01-16 12:02', 1605, 1605, 1605],
  ])

  await price.getByRole('button', { name: 'Reset zoom' }).click()
  await expect(caption).toContainText('By day')
})
