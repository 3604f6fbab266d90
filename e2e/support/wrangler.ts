import { expect, type Locator, type Page } from '@playwright/test'
import { grid } from './grid'
import { button, lastRun, show, sidebar } from './screens'

export const result = (page: Page) => page.getByRole('status', { name: 'Result' })
export const steps = (page: Page) => page.getByRole('group', { name: 'Steps' }).getByRole('listitem')

/** An operation that is chosen before this has no column to begin with. */
export const wranglerLoaded = (page: Page) => expect(result(page)).toBeVisible()

export async function wrangle(page: Page, table: string) {
  await show(page, table)
  await button(page, 'Wrangle').click()
  await wranglerLoaded(page)
}

/** Selects a column in the grid, chooses an operation, and gives its form. */
export async function startStep(page: Page, column: string, operation: string) {
  await grid(page).evaluate((element) => element.scrollTo({ left: 0 }))
  await grid(page).getByRole('columnheader').getByTitle(`${column}: `).first().click()
  await page.getByRole('option', { name: operation, exact: true }).click()
  return page.getByRole('form', { name: operation })
}

/** Applies the open step once its preview shows these row counts. */
export async function applyStep(page: Page, before: number, after: number) {
  const [from, to] = [before, after].map((count) => count.toLocaleString('en-US'))
  await expect(result(page)).toContainText(`Preview${from} → ${to} row`)
  await expect(result(page)).toHaveAttribute('aria-busy', 'false')
  await page.getByRole('button', { name: /^(Apply|Update)$/ }).click()
}

export async function tick(parent: Locator, names: string[]) {
  for (const name of names) await parent.getByRole('checkbox', { name, exact: true }).check()
}

export async function saveAndRun(page: Page, name: string, keys: string[] = []) {
  await button(page, 'Save').click()
  const form = page.getByRole('dialog', { name: 'Save as table' })
  await form.getByLabel('Table name').fill(name)
  if (keys.length > 0) await form.getByLabel('Write mode').selectOption('merge')
  await tick(form, keys)
  await form.getByRole('button', { name: 'Save' }).click()
  await expect(page.getByRole('rowheader', { name, exact: true })).toBeVisible()
  // The pipeline may have an earlier run to show.
  await expect(sidebar(page).getByRole('link', { name: new RegExp(`^${name}\\b`) })).toBeVisible()
  await expect(lastRun(page)).toContainText('Succeeded')
}
