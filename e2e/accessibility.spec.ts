import type { Locator, Page } from '@playwright/test'
import axe from 'axe-core'
import { button, lastRun, openFolder, show, sidebar } from './support/screens'
import { runSql } from './support/sql'
import { expect, tarn, test } from './support/test'
import { result, steps, wranglerLoaded } from './support/wrangler'

const files = {
  'Files/raw/stocks/ticks.csv':
    'symbol,price,timestamp\nACME,7,2024-01-05 09:30:00\nACME,9,2024-01-05 09:31:00\nACME,oops,2024-01-05 09:32:00\n',
}

/** The serious and critical violations on view. Only contrast can differ in the dark theme. */
async function violations(page: Page) {
  await expect(page.locator('[aria-busy=true], [aria-label=Loading]')).toHaveCount(0)
  const found: string[] = []
  for (const theme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme: theme, reducedMotion: 'reduce' })
    await expect(page.locator('html')).toHaveAttribute('data-theme', theme)
    const { violations } = await page.evaluate(
      (runOnly) =>
        (window as unknown as { axe: typeof axe }).axe.run({ runOnly, resultTypes: ['violations'] }),
      theme === 'dark' ? ['color-contrast'] : undefined,
    )
    for (const { id, impact, nodes } of violations) {
      if (impact === 'serious' || impact === 'critical')
        found.push(...nodes.map(({ html }) => `${theme}, ${id}: ${html}`))
    }
  }
  return found
}

async function tabTo(target: Locator) {
  const { keyboard } = target.page()
  await expect(target).toBeEnabled()
  const hasFocus = () => target.evaluate((element) => element === document.activeElement)
  for (let tabs = 0; tabs < 80 && !(await hasFocus()); tabs++) await keyboard.press('Tab')
  await expect(target).toBeFocused()
}

async function press(target: Locator) {
  await tabTo(target)
  await target.page().keyboard.press('Enter')
}

test('axe finds nothing serious on any screen or main dialog, light or dark', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(files)
  await tarn('add', folder, 'stocks')
  await tarn('run', folder)
  const app = await launch()
  const { page } = app
  // Evaluated by the debugger, so the page's own policy stays in force.
  await page.evaluate(axe.source)
  const check = async (name: string, shown: Locator) => {
    await expect(shown.first()).toBeVisible()
    expect.soft(await violations(page), name).toEqual([])
  }
  const checkDialog = async (name: string) => {
    await page.getByRole('button', { name, exact: true }).click()
    await check(name, page.getByRole('dialog'))
    await page.keyboard.press('Escape')
    await expect(page.getByRole('dialog')).toBeHidden()
  }

  await check('Welcome', button(page, 'Open folder'))
  await openFolder(app, folder)
  await check('Overview', page.getByRole('figure'))
  await checkDialog('Add pipeline')
  await checkDialog('Import file')
  await show(page, 'Charts')
  await check('Charts', page.getByText('No saved charts yet'))
  await page.getByRole('link', { name: 'Stock prices dashboard' }).click()
  await check('Dashboard', page.getByRole('rowheader'))
  await checkDialog('Add pivot table')
  await show(page, 'Jobs')
  await page
    .getByRole('main')
    .getByRole('button', { name: /Succeeded/ })
    .click()
  await check('Jobs', page.getByRole('rowheader'))
  await show(page, 'SQL')
  await runSql(page, 'FROM stocks_day_agg')
  await check('SQL', page.getByRole('gridcell'))
  await checkDialog('Save as table')
  await checkDialog('Help')

  await show(page, 'Stock')
  await check('Pipeline', lastRun(page))
  await checkDialog('Add trigger')
  await button(page, 'Edit pipeline').click()
  await page.getByRole('menuitem', { name: 'Erase tables' }).click()
  await check('Erase', page.getByRole('dialog'))
  await page.keyboard.press('Escape')
  await button(page, 'Edit pipeline').click()
  await page.getByRole('menuitem', { name: 'Add SQL table' }).click()
  await check('New table', page.getByLabel('Table name'))

  await show(page, 'raw_stock_data')
  for (const name of ['Data', 'Profile', 'Chart', 'Versions', 'Definition', 'Rejected rows']) {
    await page.getByRole('tab', { name }).click()
    await check(name, page.getByRole('tabpanel', { name }))
  }
  await button(page, 'Wrangle').click()
  await check('Wrangler', page.getByRole('gridcell'))
})

test('the keyboard alone adds a pipeline, runs it, and wrangles its table', async ({
  launch,
  temporaryFolder,
}) => {
  const { page } = await launch({ folder: temporaryFolder(files) })
  const dialog = page.getByRole('dialog')
  await press(page.getByRole('button', { name: 'Skip the sidebar' }))
  await expect(page.getByRole('main')).toBeFocused()

  await press(button(page, 'Add pipeline'))
  await expect(dialog).toBeVisible()
  await page.keyboard.press('Escape')
  await expect(button(page, 'Add pipeline')).toBeFocused()
  await page.keyboard.press('Enter')
  const stocks = dialog.getByRole('radio', { name: /stock/i })
  await expect(stocks).toBeVisible()
  await expect(async () => {
    await page.keyboard.press('ArrowDown', { delay: 20 })
    expect(await stocks.isChecked()).toBe(true)
  }).toPass({ intervals: [0] })
  await press(dialog.getByRole('button', { name: 'Add pipeline' }))

  await press(button(page, 'Run'))
  await expect(page.getByText('Updated 4 tables, and rejected 1 row', { exact: true })).toBeVisible()
  await press(
    sidebar(page)
      .getByRole('link', { name: /^raw_stock_data/ })
      .first(),
  )
  await press(button(page, 'Wrangle'))
  await wranglerLoaded(page)
  const search = page.getByRole('combobox', { name: 'Find an operation' })
  await tabTo(search)
  await page.keyboard.type('sort')
  await page.keyboard.press('Enter')
  await expect(result(page)).toContainText('Preview')
  await press(page.getByRole('button', { name: 'Apply' }))
  await expect(steps(page)).toHaveCount(1)
})
