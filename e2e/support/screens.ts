import type { Page } from '@playwright/test'
import type { App } from './test'

export const sidebar = (page: Page) => page.getByRole('navigation', { name: 'Sidebar' })
export const lastRun = (page: Page) => page.getByRole('status', { name: 'Last run' })
export const button = (page: Page, name: string) =>
  page.getByRole('main').getByRole('button', { name, exact: true })

/** Opens a screen, pipeline or table by the start of its name in the sidebar. A dashboard may share a pipeline's. */
export async function show(page: Page, name: string) {
  await sidebar(page)
    .getByRole('link', { name: new RegExp(`^${name}`, 'i') })
    .and(page.locator(':not([aria-label=Dashboards] *)'))
    .first()
    .click()
}

/** The cells of a table's step: status, rows in, rows out, dropped, rejected and duration. */
export function stepCells(page: Page, table: string) {
  return page
    .getByRole('row')
    .filter({ has: page.getByRole('rowheader', { name: table, exact: true }) })
    .getByRole('cell')
}

/** Opens a folder as the user would, answering the native dialog where there is one. */
export async function openFolder({ page, electron }: App, folder: string) {
  await electron?.evaluate(({ dialog }, path) => {
    dialog.showOpenDialog = () => Promise.resolve({ canceled: false, filePaths: [path] })
  }, folder)
  await button(page, 'Open folder').click()
  if (electron) return
  await page.getByRole('textbox', { name: 'Folder path' }).fill(folder)
  await page.keyboard.press('Enter')
}
