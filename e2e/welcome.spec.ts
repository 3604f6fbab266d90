import { readdirSync } from 'node:fs'
import path from 'node:path'
import { button, lastRun, openFolder, show, sidebar } from './support/screens'
import { expect, test } from './support/test'

test('the demo opens, runs and shows its tables', async ({ launch }) => {
  const { page } = await launch()
  await button(page, 'Try the demo').click()
  const patiently = { timeout: 120_000 }
  await expect(lastRun(page).first()).toContainText('Succeeded', patiently)
  await expect(button(page, 'Run all')).toBeVisible(patiently)
  await expect(page.getByRole('group', { name: 'Gold' })).toContainText(/[1-9][\d,]*\s*rows in/)

  await page.getByRole('searchbox').fill('day stocks')
  await expect(sidebar(page).getByRole('link')).toHaveText([/^stocks_day_agg/])
  await page.keyboard.press('Enter')
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('stocks_day_agg')
  await expect(page.getByRole('columnheader', { name: /price_last/ })).toBeVisible()

  await page.getByRole('button', { name: 'Back' }).click()
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Overview')
})

test('an empty folder opens untouched, and is offered again until it is forgotten', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder()
  const name = path.basename(folder)
  const app = await launch()
  const { page } = app
  await openFolder(app, folder)
  await expect(page.getByRole('heading', { name: 'No pipelines yet' })).toBeVisible()
  await show(page, 'Jobs')
  await expect(page.getByRole('heading', { name: 'No runs yet' })).toBeVisible()

  await page.getByRole('button', { name: 'Dark theme' }).click()
  await expect.poll(() => page.evaluate(() => getComputedStyle(document.body).colorScheme)).toBe('dark')

  await page.getByRole('button', { name: `Folder: ${name}` }).click()
  await page.getByRole('menuitem', { name: 'Close folder' }).click()
  const recent = page.getByRole('region', { name: 'Recent folders' })
  await expect(recent).toContainText(folder)
  await page.getByRole('button', { name: `Remove ${name} from the list` }).click()
  await expect(recent).toBeHidden()
  expect(readdirSync(folder)).toEqual([])
})

test('a folder that is not there is named in the error', async ({ launch, temporaryFolder }) => {
  const app = await launch()
  await openFolder(app, path.join(temporaryFolder(), 'nowhere'))
  await expect(app.page.getByText(/nowhere/).first()).toBeVisible()
  await expect(sidebar(app.page)).toBeHidden()
})
