import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { expectFirstRows, grid, gridRows } from './support/grid'
import { button, show } from './support/screens'
import { expect, tarn, test } from './support/test'

const files = {
  'pipelines/shop/pipeline.yaml': `format: 1
sources:
  orders:
    files: Files/*.csv
    columns: { id: { type: long }, note: { type: string } }
tables:
  packed:
    layer: silver
    expectations: [{ name: positive, check: id >= 0 }]
`,
  'pipelines/shop/packed.sql': 'SELECT id, note, {id: id, tags: [note]} AS box FROM orders ORDER BY id',
  'Files/a.csv': `id,note\n${Array.from({ length: 500 }, (_, id) => `${id},plain\n`).join('')}`,
}

test('a table is profiled, copied from, compared and restored', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder(files)
  await tarn('run', folder)
  writeFileSync(path.join(folder, 'Files/b.csv'), `id,note\n500,=1+1\n501,\nbad,${'long '.repeat(40)}\n`)
  await tarn('run', folder)
  const { page, electron } = await launch({ folder })
  await page.setViewportSize({ width: 1024, height: 700 })
  const tab = (name: string) => page.getByRole('tab', { name: new RegExp(`^${name}`) }).click()

  await test.step('a click in the profile filters the grid', async () => {
    await show(page, 'packed')
    await tab('Profile')
    await expect(page.getByRole('region', { name: 'note' })).toContainText('2 distinct1 null (<1%)')
    await expect(page.getByRole('region', { name: 'box' })).toContainText('502 distinct')
    await page.getByRole('button', { name: '50 to under 100: 50 rows' }).click()
    await expect(page.getByText('50 of 502 rows')).toBeVisible()
    await button(page, 'Clear all').click()
  })

  await test.step('inspect, hide, resize and copy', async () => {
    await grid(page).getByRole('gridcell', { name: '{"id":0,' }).dblclick()
    await expect(page.getByRole('dialog')).toContainText('"tags": [ "plain" ]')
    await page.keyboard.press('Escape')
    await expect(grid(page)).toBeFocused()
    await button(page, 'Columns').click()
    await page.getByRole('checkbox', { name: 'box' }).uncheck()
    await page.keyboard.press('Escape')
    await expectFirstRows(page, [['0', 'plain']])

    const header = grid(page).getByRole('columnheader', { name: /^id/ })
    const { x, y, width } = (await header.boundingBox())!
    await page.mouse.move(x + width - 3, y + 10)
    await page.mouse.down()
    await page.mouse.move(x + width + 97, y + 10)
    await page.mouse.up()
    await expect(header).toHaveCSS('width', `${width + 100}px`)

    if (!electron) await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
    await grid(page).press('ControlOrMeta+a')
    await grid(page).press('ControlOrMeta+Shift+c')
    await expect(page.getByText('Copied 1,004 cells.', { exact: true })).toBeVisible()
    const copied = await (electron?.evaluate(({ clipboard }) => clipboard.readText()) ??
      page.evaluate(() => navigator.clipboard.readText()))
    const lines = copied.split(/\r?\n/)
    expect([lines.length, lines[0], ...lines.slice(-2)]).toEqual([503, 'id\tnote', "500\t'=1+1", '501\t'])
  })

  await test.step('the definition, and the reason for a rejected row', async () => {
    await tab('Definition')
    await expect(page.getByRole('region', { name: 'SQL' })).toContainText('FROM orders')
    await expect(page.getByRole('textbox', { name: 'Check' })).toHaveValue('id >= 0')
    await show(page, 'orders')
    await tab('Rejected rows')
    await expect.poll(() => gridRows(page)).toHaveLength(1)
    await expect(grid(page).getByRole('gridcell').last()).toBeInViewport({ ratio: 0.99 })
  })

  await test.step('versions', async () => {
    const versions = page.getByRole('radiogroup', { name: 'Versions' })
    await tab('Versions')
    await tab('Added')
    await expect.poll(async () => (await gridRows(page)).map(([id]) => id)).toEqual(['500', '501'])
    await versions.getByText('+500 rows').click()
    await expect(page.getByRole('status').getByText('500 rows', { exact: true })).toBeVisible()
    await button(page, 'Restore…').click()
    await expect(page.getByRole('dialog')).toContainText('The next run of shop loads the raw files')
    await page.getByRole('button', { name: 'Restore', exact: true }).click()
    await expect(versions.getByRole('radio', { name: /^2 ?restore ?−2 rows/i })).toBeChecked()
  })
})
