import { chart, chartValues } from './support/charts'
import { show, sidebar } from './support/screens'
import { expect, tarn, test } from './support/test'

test('simulated data moves counts and charts, keeps the view, and leaves Jobs calm', async ({
  launch,
  temporaryFolder,
}) => {
  test.slow()
  const folder = temporaryFolder()
  await tarn('demo', folder)
  await tarn('run', folder, 'stocks', 'iot')
  const { page } = await launch({ folder })
  const simulate = page.getByRole('switch', { name: 'Simulate live data' })
  const count = sidebar(page).getByRole('link', { name: /^gold_iot_minute/ })
  const [zoomed, whole] = [chart(page, 'Live readings'), chart(page, 'Readings per minute')]
  const patiently = { timeout: 30_000 }

  await show(page, 'IoT')
  await expect(count).toContainText('360')
  await zoomed.getByRole('button', { name: 'Zoom in' }).click()
  const inView = await chartValues(zoomed)
  expect(inView.length).toBeLessThan(200)

  await simulate.click()
  await expect(count).not.toContainText('360', patiently)
  await expect.poll(async () => (await chartValues(whole)).length, patiently).toBeGreaterThan(360)
  expect(await chartValues(zoomed)).toEqual(inView)

  await count.click()
  const grid = page.getByRole('grid', { name: 'Rows' })
  await grid.getByRole('gridcell').first().click()
  for (const key of ['PageDown', 'PageDown', 'Shift+ArrowDown']) await page.keyboard.press(key)
  const place = () => grid.evaluate((cells) => [cells.scrollTop, cells.getAttribute('aria-activedescendant')])
  const before = await place()
  expect(before[0]).toBeGreaterThan(0)
  await expect(grid).not.toHaveAttribute(
    'aria-rowcount',
    (await grid.getAttribute('aria-rowcount'))!,
    patiently,
  )
  expect(await place()).toEqual(before)

  await show(page, 'Jobs')
  const runs = page.getByRole('list', { name: 'Runs' }).getByRole('button', { name: /Succeeded/ })
  await expect(runs).toContainText(['Command line', 'Command line'])
  await expect(runs).toHaveCount(2)
  await page.getByRole('region', { name: 'Automatic runs' }).getByRole('button', { name: /IoT/ }).click()
  await expect(page.getByRole('figure', { name: 'Rows written' })).toBeVisible()
  await expect(runs.first()).not.toContainText('Command line')
  await runs.first().click()
  await expect(page.getByRole('list', { name: 'Timeline' }).getByRole('listitem')).toContainText([
    'bronze_iot',
    'silver_iot',
    'gold_iot_minute',
  ])
  await expect(page.getByRole('button', { name: 'Show newer runs' })).toBeVisible(patiently)
  await simulate.click()
  await expect(simulate).not.toBeChecked()
})
