import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import type { Page } from '@playwright/test'
import { button, show, sidebar } from './support/screens'
import { expect, test } from './support/test'

const shop = (trigger = '') => ({
  'Files/orders/1.csv': 'amount\n5\n7\n',
  'pipelines/shop/pipeline.yaml': `format: 1
${trigger}
sources:
  orders: # From the till
    files: Files/orders/*.csv
    columns:
      amount: { type: int }
`,
})
const bar = (page: Page) => page.getByRole('region', { name: 'Trigger' })
const orders = (page: Page) =>
  sidebar(page)
    .getByRole('link', { name: /^orders/ })
    .first()

test('a stream stays off until it is turned on, and then outlasts a restart', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(shop('trigger: continuous'))
  const app = await launch({ folder })
  await show(app.page, 'shop')
  await expect(bar(app.page)).toContainText('until you turn its triggers on')
  expect(existsSync(path.join(folder, 'Tables'))).toBe(false)

  await button(app.page, 'Turn triggers on').click()
  await expect(orders(app.page)).toHaveText('orders2')
  await expect(sidebar(app.page).getByRole('img', { name: 'Live' })).toBeVisible()

  const { page } = await app.restart()
  writeFileSync(path.join(folder, 'Files/orders/2.csv'), 'amount\n9\n')
  await expect(orders(page)).toHaveText('orders3')
  await show(page, 'shop')
  await button(page, 'Turn triggers off').click()
  await expect(sidebar(page).getByRole('img', { name: 'Live' })).toBeHidden()
})

test('the form puts a schedule into words, and saves it with the comments kept', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(shop())
  const { page } = await launch({ folder })
  await show(page, 'shop')
  await button(page, 'Add trigger').click()
  const dialog = page.getByRole('dialog')
  await dialog.getByLabel('Run', { exact: true }).selectOption('At set times')
  await dialog.getByLabel('Cron expression').fill('30 6 *')
  await expect(dialog).toContainText('is not a cron expression')
  await dialog.getByLabel('Cron expression').fill('30 6 * * 1-5')
  await expect(dialog).toContainText('At 06:30, Monday through Friday')
  await dialog.getByLabel('Timeout').fill('10m')
  await page.keyboard.press('Enter')

  await button(page, 'Turn triggers on').click()
  await expect(bar(page)).toContainText(/Scheduled.*Stops after 10 minutes.*Next run: .* 06:30:00/)
  const yaml = readFileSync(path.join(folder, 'pipelines/shop/pipeline.yaml'), 'utf8')
  expect(yaml).toContain('trigger: {cron: 30 6 * * 1-5}\ntimeout: 10m\n')
  expect(yaml).toContain('# From the till')
})

test('a failure in the background is announced', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder({ ...shop('trigger: continuous'), 'Files/orders/1.csv': 'price\n5\n' })
  const { page, electron } = await launch({ folder })
  const titles = await electron?.evaluateHandle(({ Notification }) => {
    const shown: string[] = []
    Notification.isSupported = () => true
    Notification.prototype.show = function () {
      shown.push(this.title)
    }
    return shown
  })
  await show(page, 'shop')
  await button(page, 'Turn triggers on').click()
  await expect(page.getByText(/^shop failed\./)).toBeVisible()
  await expect(bar(page)).toContainText(/Failing.*Next attempt/)
  if (titles) expect(await titles.jsonValue()).toEqual(['shop failed'])
})
