import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { button, lastRun, show, sidebar } from './support/screens'
import { expect, tarn, test } from './support/test'

const ORDERS = 'item,amount\npear,5\nplum,-2\nfig,40\n'

test('a pipeline is created, edited beside an outside editor, renamed and deleted', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({ 'Files/orders.csv': ORDERS })
  const sqlFile = path.join(folder, 'pipelines/shop/paid.sql')
  const { page } = await launch({ folder })
  const sql = page.getByRole('textbox', { name: 'Table SQL' })
  const dialog = page.getByRole('dialog')
  const answer = (name: string) => dialog.getByRole('button', { name, exact: true }).click()
  async function choose(item: string) {
    await button(page, 'Edit pipeline').click()
    await page.getByRole('menuitem', { name: item }).click()
  }

  await test.step('create it, with a table that is checked and previewed', async () => {
    await sidebar(page).getByRole('button', { name: 'Add pipeline' }).click()
    await answer('Start empty')
    await dialog.getByLabel('Name').fill('shop')
    await answer('Create')
    await expect(button(page, 'Wrangle a table')).toBeEnabled()
    await button(page, 'Write SQL').click()
    await page.getByLabel('Table name').fill('paid')
    await sql.fill('SELECT item, amuont FROM orders')
    await expect(button(page, 'Go to line 1, column 14')).toBeVisible()
    await expect(button(page, 'Save')).toBeDisabled()
    await sql.fill('SELECT item, amount FROM orders')
    await button(page, 'Add expectation').click()
    const expectation = page.getByRole('group', { name: 'Expectation 1' })
    await expectation.getByLabel('Name').fill('positive')
    await expectation.getByLabel('Check').fill('amount + 0')
    await expect(expectation).toContainText('must be true or false')
    await expectation.getByLabel('Check').fill('amount > 0')
    await expectation.getByLabel('If broken').selectOption('drop')
    await button(page, 'Preview').click()
    await expect(expectation).toContainText('Broken by 1 row: dropped')
    await expect(page.getByRole('region', { name: 'Preview' })).toContainText('would have 2 rows')
    await button(page, 'Save').click()
    await button(page, 'Run').click()
    await expect(lastRun(page)).toContainText('Succeeded')
  })

  await test.step('outside edits are picked up, and never overwritten', async () => {
    await show(page, 'paid')
    await page.getByRole('tab', { name: 'Definition' }).click()
    await expect(sql).toContainText('SELECT item, amount')
    writeFileSync(sqlFile, 'FROM orders -- first')
    await expect(sql).toContainText('first')
    await sql.fill('FROM orders -- dropped')
    writeFileSync(sqlFile, 'FROM orders -- second')
    await button(page, 'Take the file').click()
    await expect(sql).toContainText('second')

    await sql.fill('FROM orders -- mine')
    writeFileSync(sqlFile, 'FROM orders -- third')
    await expect(button(page, 'Keep my draft')).toBeVisible()
    await expect(button(page, 'Save')).toBeDisabled()
    await button(page, 'Keep my draft').click()
    await show(page, 'shop')
    await expect(dialog).toContainText('Your changes to paid')
    await page.keyboard.press('Escape')
    await button(page, 'Save').click()
    await expect(page.getByRole('status', { name: 'Draft' })).toHaveText('Saved')
    expect(readFileSync(sqlFile, 'utf8')).toBe('FROM orders -- mine\n')
  })

  await test.step('a draft outlasts the erasing of its table', async () => {
    await sql.fill('FROM orders -- later')
    await tarn('erase', folder, 'shop', '--yes')
    await expect(sidebar(page).getByRole('link', { name: /^paid/ })).toHaveCount(0)
    await button(page, 'Save').click()
    await expect.poll(() => readFileSync(sqlFile, 'utf8')).toContain('later')
    await tarn('run', folder)
  })

  await test.step('rename it', async () => {
    await show(page, 'shop')
    await choose('Rename')
    await dialog.getByLabel('Name').fill('store')
    await answer('Rename')
    await expect(page.getByRole('heading', { name: 'store', exact: true })).toBeVisible()
    await expect(lastRun(page)).toContainText('Succeeded')
    expect(JSON.parse(await tarn('history', folder, '--json'))).toMatchObject([
      { pipeline: 'store' },
      { pipeline: 'store' },
    ])
  })

  await test.step('remove its table but keep the rows, then delete it and erase them', async () => {
    await show(page, 'paid')
    await page.getByRole('tab', { name: 'Definition' }).click()
    await button(page, 'Remove table').click()
    await answer('Remove')
    await expect(button(page, 'Write SQL')).toBeVisible()
    await choose('Delete')
    await expect(dialog).toContainText('pipelines/store/pipeline.yaml')
    await dialog.getByLabel('Erase the rows').check()
    await answer('Delete and erase 1 table')
    await expect(page.getByRole('heading', { name: 'Overview', exact: true })).toBeVisible()
    await expect(sidebar(page).getByRole('link', { name: /^(store|paid)/ })).toHaveCount(0)
    expect(existsSync(path.join(folder, 'pipelines/store'))).toBe(false)
    expect(readFileSync(path.join(folder, 'Files/orders.csv'), 'utf8')).toBe(ORDERS)
  })
})
