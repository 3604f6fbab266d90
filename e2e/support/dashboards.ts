import { existsSync } from 'node:fs'
import { expect, type Locator, type Page } from '@playwright/test'
import { button, sidebar } from './screens'
import type { App } from './test'

export const pageFilters = (page: Page) => page.getByRole('group', { name: 'Page filters' })
export const kpiValue = (tile: Locator) => tile.locator('[data-kpi-value]')
export const kpiChange = (tile: Locator) => tile.locator('[data-kpi-change]')

export async function showDashboard(page: Page, title: string) {
  await sidebar(page).getByRole('region', { name: 'Dashboards' }).getByRole('link', { name: title }).click()
}

/** Two actions: opens the dialog, and accepts what it suggests, after any `edit`. */
export async function addTile(
  page: Page,
  noun: 'KPI' | 'chart' | 'pivot table' | 'text',
  edit?: (dialog: Locator) => Promise<void>,
) {
  await page.getByRole('button', { name: `Add ${noun}`, exact: true }).click()
  const dialog = page.getByRole('dialog', { name: `Add ${noun}` })
  await edit?.(dialog)
  await dialog.getByRole('button', { name: 'Add', exact: true }).click()
  await expect(dialog).toBeHidden()
}

/** The text of a pivot table's cells, headings first. */
export async function pivotCells(tile: Locator) {
  return tile
    .locator('tr')
    .evaluateAll((rows: HTMLTableRowElement[]) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
    )
}

export async function exportAs({ page, electron }: App, item: string, file: string) {
  await electron?.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = () => Promise.resolve({ canceled: false, filePath })
  }, file)
  const download = electron ? null : page.waitForEvent('download')
  await button(page, 'Export').click()
  await page.getByRole('menuitem', { name: item }).click()
  await (await download)?.saveAs(file)
  await expect.poll(() => existsSync(file), { timeout: 30_000 }).toBe(true)
}
