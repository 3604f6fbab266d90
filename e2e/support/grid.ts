import { expect, type Page } from '@playwright/test'

export const grid = (page: Page) => page.getByRole('grid', { name: 'Rows' })

/** The exact values of the rows that the grid has drawn, with null for its null tag. Empty while any is loading: poll it. */
export function gridRows(page: Page) {
  return grid(page).evaluate((element) => {
    if (element.getAttribute('aria-busy') === 'true') return []
    return [...element.querySelectorAll('[role=row]')]
      .slice(1)
      .map((row) =>
        [...row.querySelectorAll('[role=gridcell]')].map((cell) =>
          cell.querySelector('[aria-label^=null]') ? null : cell.getAttribute('title'),
        ),
      )
  })
}

/** Waits until the rows on view begin with these. */
export async function expectFirstRows(page: Page, rows: (string | null)[][]) {
  await expect.poll(async () => (await gridRows(page)).slice(0, rows.length)).toEqual(rows)
}

/** Steps a column through ascending, descending and unsorted. */
export async function sortBy(page: Page, column: string) {
  await grid(page).getByRole('columnheader').getByText(column, { exact: true }).first().click()
}

export async function addFilter(page: Page, column: string, condition: string, value?: string) {
  await page.getByRole('button', { name: 'Add filter' }).click()
  const form = page.getByRole('dialog', { name: 'Filter' })
  await form.getByLabel('Column').selectOption(column)
  await form.getByLabel('Condition').selectOption({ label: condition })
  if (value !== undefined) await form.getByLabel('Value', { exact: true }).fill(value)
  await form.getByRole('button', { name: 'Apply' }).click()
}
