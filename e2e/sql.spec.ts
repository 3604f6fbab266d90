import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expectFirstRows, grid } from './support/grid'
import { button, show } from './support/screens'
import { runSql, sqlEditor } from './support/sql'
import { expect, tarn, test } from './support/test'

const files = { 'sales.csv': 'city,limit\nOslo,2\nLima,3\nOslo,5\n' }
const TOTALS = 'SELECT city, sum("limit") AS total FROM sales GROUP BY city ORDER BY city'
const totals = [
  ['Lima', '3'],
  ['Oslo', '7'],
]

test('SQL is completed, run, corrected, cancelled and remembered, and the folder is left alone', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(files)
  const app = await launch({ folder })
  const { page } = app
  const editor = sqlEditor(page)
  await show(page, 'SQL')

  await test.step('completion', async () => {
    await editor.pressSequentially('FROM sal')
    await page.getByRole('option', { name: /^sales/ }).click()
    await editor.pressSequentially(' SELECT lim')
    await page.getByRole('option', { name: /^limit/ }).click()
    await expect(editor).toHaveText('FROM sales SELECT "limit"')
    await editor.press('ControlOrMeta+Enter')
    await expectFirstRows(page, [['2'], ['3'], ['5']])
  })

  await test.step('an error in a selection is marked where it is', async () => {
    await editor.fill("SELECT 1;\nSELECT '😀', nope FROM sales")
    await editor.press('Shift+Home')
    await button(page, 'Run').click()
    await expect(page.getByRole('alert')).toContainText('"nope" not found')
    await expect(editor.locator('.cm-lintRange-error')).toHaveText('nope')
    await button(page, 'Go to line 2, column 13').click()
    await page.keyboard.insertText('1 AS ')
    await expect(editor).toContainText("'😀', 1 AS nope")
    await expect(editor.locator('.cm-lintRange-error')).toHaveCount(0)
  })

  await test.step('cancel, and pages', async () => {
    await runSql(page, 'SELECT sum(hash(range)) FROM range(1000000000000)')
    await button(page, 'Cancel query').click()
    await expect(page.getByText('Query cancelled')).toBeVisible()
    await runSql(page, "SELECT 'row ' || range FROM range(100000)")
    await expectFirstRows(page, [['row 0']])
    await grid(page).press('ControlOrMeta+End')
    await expect(grid(page)).toContainText('row 99999')
  })

  await test.step('the result outlasts a look elsewhere, and is charted', async () => {
    await runSql(page, TOTALS)
    await show(page, 'Jobs')
    await show(page, 'SQL')
    await expectFirstRows(page, totals)
    await page.getByRole('tab', { name: 'Chart' }).click()
    await expect(page.locator('.recharts-bar-rectangle')).toHaveCount(2)
  })

  await test.step('history outlasts a restart', async () => {
    const { page } = await app.restart()
    await show(page, 'SQL')
    await button(page, 'History').click()
    await page.getByRole('button', { name: /AS total/ }).click()
    await expect(sqlEditor(page)).toHaveText(TOTALS)
    await expect(sqlEditor(page)).toBeFocused()
  })
  expect(readdirSync(folder)).toEqual(['sales.csv'])
})

test('a query is saved as a table, which the palette runs and finds', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder(files)
  const { page, electron } = await launch({ folder })
  async function choose(text: string) {
    // Synthetic keys do not reach a native menu.
    if (electron)
      await electron.evaluate(
        ({ Menu }) => void Menu.getApplicationMenu()!.getMenuItemById('search')!.click(),
      )
    else await page.keyboard.press('ControlOrMeta+k')
    await page.getByRole('dialog').getByRole('combobox').fill(text)
    await expect(page.getByRole('option', { selected: true })).toContainText(text, { ignoreCase: true })
    await page.keyboard.press('Enter')
  }

  await show(page, 'Jobs')
  await choose('sql')
  await expect(sqlEditor(page)).toBeFocused()
  await runSql(page, TOTALS)
  await button(page, 'Save as table').click()
  const form = page.getByRole('dialog', { name: 'Save as table' })
  const save = form.getByRole('button', { name: 'Save' })
  await form.getByLabel('Table name').fill('sales')
  await save.click()
  await expect(form.getByRole('alert')).toContainText('already has a table named sales')
  await form.getByLabel('Table name').fill('totals')
  await form.getByLabel('Write mode').selectOption('merge')
  await expect(save).toBeDisabled()
  await form.getByRole('checkbox', { name: 'city' }).check()
  await save.click()
  await expect(form).toBeHidden()
  expect(readFileSync(path.join(folder, 'pipelines/my-tables/pipeline.yaml'), 'utf8')).toBe(
    'format: 1\ntables:\n  totals:\n    layer: gold\n    write: merge\n    keys:\n      - city\n',
  )

  await choose('run my')
  await expect.poll(() => tarn('history', folder, '--json')).toContain('succeeded')
  await choose('totals')
  await expectFirstRows(page, totals)
})

test('a result says which rows of a file it leaves out', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder({ 'sales.csv': 'city,limit\nOslo,2\nLima, Peru,3\nOslo,5\n' })
  const { page } = await launch({ folder })
  await show(page, 'SQL')
  await runSql(page, TOTALS)
  await expectFirstRows(page, [['Oslo', '7']])
  await expect(page.getByRole('note', { name: 'Warnings' })).toHaveText(
    'sales.csv: 1 row rejected and left out on line 3. Expected 2 values, found 3.',
  )
})

test('tabs keep their own text and result, and a saved query opens without running', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({ ...files, 'queries/Oslo.sql': "FROM sales WHERE city = 'Oslo'" })
  const app = await launch({ folder })
  const { page } = app
  await show(page, 'SQL')
  await runSql(page, TOTALS)
  await button(page, 'Save query').click()
  await page.getByRole('dialog').getByLabel('Name').fill('Totals')
  await page.keyboard.press('Enter')
  await expect(button(page, 'Totals')).toBeVisible()
  expect(readFileSync(path.join(folder, 'queries/Totals.sql'), 'utf8')).toContain(TOTALS)

  await button(page, 'Saved queries').click()
  await page.getByRole('button', { name: /^Oslo/ }).click()
  await expect(sqlEditor(page)).toContainText("city = 'Oslo'")
  await expect(page.getByText('Query this folder')).toBeVisible()
  await button(page, 'New tab').click()
  await runSql(page, 'SELECT explode([1, 2])')
  await expect(page.getByRole('alert')).toContainText('write unnest(items)')
  await button(page, 'Totals').click()
  await expectFirstRows(page, totals)

  const again = (await app.restart()).page
  await show(again, 'SQL')
  await button(again, 'Query 3').click()
  await expect(sqlEditor(again)).toHaveText('SELECT explode([1, 2])')
})
