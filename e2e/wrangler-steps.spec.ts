import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import type { Page } from '@playwright/test'
import { expectFirstRows, grid } from './support/grid'
import { answerDiscarding } from './support/hosts'
import { button, show } from './support/screens'
import { expect, test } from './support/test'
import { applyStep, result, saveAndRun, startStep, steps, wrangle } from './support/wrangler'

const FRUIT = { 'fruit.csv': 'name,stock\napple,3\npear,\nplum,7\n' }
const question = (page: Page) => page.getByRole('dialog', { name: 'Discard unsaved changes?' })

async function dropMissingStock(page: Page) {
  await wrangle(page, 'fruit')
  await startStep(page, 'stock', 'Drop missing')
  await expect(
    grid(page)
      .getByRole('row')
      .filter({ has: page.getByLabel('removed') }),
  ).toContainText(['pear'])
  await applyStep(page, 3, 2)
}

test('steps are viewed, edited, moved, switched off, deleted and undone', async ({
  launch,
  temporaryFolder,
}) => {
  const { page } = await launch({ folder: temporaryFolder(FRUIT) })
  await dropMissingStock(page)
  await (await startStep(page, 'stock', 'Rename column')).getByRole('textbox').fill('left')
  await applyStep(page, 2, 2)

  await button(page, 'Start from fruit').click()
  await expect(result(page)).toContainText('Before the first step3 rows')

  await button(page, 'Move step 2 up').click()
  await expect(steps(page).nth(1).getByRole('alert')).toContainText('stock')
  await expect(button(page, 'Save')).toBeDisabled()
  await page.getByLabel('Use step 1').uncheck()
  await expect(steps(page).getByRole('alert')).toHaveCount(0)
  await page.keyboard.press('ControlOrMeta+z')
  await page.keyboard.press('ControlOrMeta+z')
  await expect(steps(page)).toContainText(['Drop missing', 'Rename'])

  await button(page, 'Edit step 1').click()
  await page.getByLabel('Only affected rows').check()
  await expectFirstRows(page, [['pear', null]])
  await page.getByRole('checkbox', { name: 'name', exact: true }).check()
  await page.getByLabel('Drop a row when').selectOption('all')
  await applyStep(page, 3, 3)
  await expectFirstRows(page, [
    ['apple', '3'],
    ['pear', null],
    ['plum', '7'],
  ])

  await button(page, 'Delete step 2').click()
  await page.keyboard.press('ControlOrMeta+z')
  await expect(page.getByLabel('Generated SQL')).toContainText('left')
  await page.keyboard.press('ControlOrMeta+Shift+z')
  await expect(steps(page)).toHaveCount(1)
})

test('saved steps reopen, follow an outside edit, and become SQL', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder(FRUIT)
  const { page } = await launch({ folder })
  await dropMissingStock(page)
  await saveAndRun(page, 'stocked')
  await show(page, 'stocked')
  await button(page, 'Edit steps').click()
  await expect(steps(page)).toContainText(['missing stock'])

  const file = path.join(folder, 'pipelines/my-tables/pipeline.yaml')
  writeFileSync(file, readFileSync(file, 'utf8').replace(/\bstock\b/, 'name'))
  await button(page, 'Load that version').click()
  await expect(steps(page)).toContainText(['missing name'])

  await button(page, 'Use as definition').click()
  await page.getByRole('button', { name: 'Replace the steps' }).click()
  await expect(page.getByRole('tab', { name: 'Definition' })).toBeVisible()
  expect(readFileSync(path.join(folder, 'pipelines/my-tables/stocked.sql'), 'utf8')).toMatch(
    /name"? IS NOT NULL/,
  )
})

test('unsaved steps are not dropped without asking', async ({ launch, temporaryFolder }) => {
  const { page, electron } = await launch({ folder: temporaryFolder(FRUIT) })
  await dropMissingStock(page)
  // Applied steps are stored, so only a half-filled form is at stake when the page goes.
  await (await startStep(page, 'name', 'Rename column')).getByRole('textbox').fill('fruit')
  const answer = (name: string) => question(page).getByRole('button', { name }).click()

  await button(page, 'Close the wrangler').click()
  await answer('Cancel')

  if (electron) {
    await electron.evaluate(({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('close-folder')?.click())
    await answer('Cancel')
    await answerDiscarding(electron, 'Cancel')
    for (const leave of ['close', 'reload', 'quit'] as const) {
      await electron.evaluate(
        ({ app, BrowserWindow }, how) =>
          new Promise<void>((resolve) => {
            const window = BrowserWindow.getAllWindows()[0]!
            window.webContents.once('will-prevent-unload', () => resolve())
            if (how === 'quit') app.quit()
            else window[how]()
          }),
        leave,
      )
      // Chromium ignores a new attempt to leave until the page has heard the answer to the last.
      await expect(steps(page)).toHaveCount(1)
    }
    await answerDiscarding(electron, 'Discard')
  } else {
    const asked = page.waitForEvent('dialog')
    await page.close({ runBeforeUnload: true })
    await (await asked).dismiss()
  }
  await expect(steps(page)).toHaveCount(1)

  await button(page, 'Close the wrangler').click()
  await answer('Discard')
  await button(page, 'Wrangle').click()
  await expectFirstRows(page, [['apple', '3']])
  await expect(steps(page)).toHaveCount(0)
})

test('unsaved steps outlast a restart, outside the folder', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder(FRUIT)
  const app = await launch({ folder, firstStart: true })
  await dropMissingStock(app.page)
  await expect
    .poll(() => readdirSync(app.dataFolder, { recursive: true }).join())
    .toMatch(/window-state.\w+\.json/)

  const { page } = await app.restart()
  await show(page, 'Unsaved steps: fruit')
  await expect(steps(page)).toHaveCount(1)
  await button(page, 'Discard them').click()
  await expect(steps(page)).toHaveCount(0)
  expect(readdirSync(folder)).toEqual(['fruit.csv'])
})
