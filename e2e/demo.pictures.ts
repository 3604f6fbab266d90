import { showDashboard } from './support/dashboards'
import { picture } from './support/pictures'
import { button, lastRun } from './support/screens'
import { expect, test } from './support/test'

test("the README's dashboards, on the generated demo", async ({ launch }) => {
  const { page } = await launch()
  await button(page, 'Try the demo').click()
  await expect(lastRun(page).last()).toContainText('Succeeded', { timeout: 120_000 })
  await expect(button(page, 'Run all')).toBeVisible({ timeout: 120_000 })
  for (const [title, name] of [
    ['Stock prices', 'price-dashboard'],
    ['Air quality', 'aqi-dashboard'],
  ] as const) {
    await showDashboard(page, title)
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(title)
    await expect(page.getByRole('application').first()).toBeVisible()
    await picture(page, name)
  }
})
