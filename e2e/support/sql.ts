import type { Page } from '@playwright/test'
import { button } from './screens'

export const sqlEditor = (page: Page) => page.getByRole('textbox', { name: 'SQL query' })

/** On the SQL screen, replaces the text and runs it. */
export async function runSql(page: Page, sql: string) {
  await sqlEditor(page).fill(sql)
  await button(page, 'Run').click()
}
