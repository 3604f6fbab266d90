import { randomUUID } from 'node:crypto'
import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { button, show } from './support/screens'
import { expect, tarn, test } from './support/test'

const pipeline = `format: 1
sources:
  orders: { files: Files/*.csv, columns: { id: { type: long } } }
`

test('a table is optimized and vacuumed, in the window and by command', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({ 'pipelines/shop/pipeline.yaml': pipeline, 'Files/a.csv': 'id\n1\n' })
  await tarn('run', folder)
  writeFileSync(path.join(folder, 'Files/b.csv'), 'id\n2\n')
  await tarn('run', folder)
  const name = `tarn-${randomUUID()}.parquet`
  const orphan = path.join(folder, 'Tables/orders', name)
  writeFileSync(orphan, 'left by a crash')
  utimesSync(orphan, new Date(2020, 0), new Date(2020, 0))
  expect(await tarn('vacuum', folder, '--dry-run')).toContain(`Tables/orders/${name}`)

  const { page } = await launch({ folder })
  await show(page, 'orders')
  await page.getByRole('tab', { name: 'Versions' }).click()
  await button(page, 'Optimize').click()
  await expect(page.getByText('orders now has 1 file in place of 2 files.').first()).toBeVisible()
  await expect(page.getByRole('radiogroup', { name: 'Versions' }).getByRole('radio')).toHaveCount(3)

  await button(page, 'Vacuum…').click()
  await expect(page.getByRole('list', { name: 'Files to delete' })).toHaveText(name)
  await expect(page.getByRole('dialog')).toContainText('too recent to delete: 2 files')
  expect(existsSync(orphan)).toBe(true)
  await page.getByRole('button', { name: 'Delete files' }).click()
  await expect(page.getByText('Deleted 1 file (15 B).').first()).toBeVisible()
  expect(existsSync(orphan)).toBe(false)
  expect(await tarn('optimize', folder, 'orders')).toMatch(/orders +1 +1/)

  await expect(page.getByText(/^Old versions hold [1-9]/)).toBeVisible()
  await button(page, 'Vacuum…').click()
  await page.getByLabel('Keep').selectOption('Only the latest version')
  await page.getByLabel('Vacuum like this after every run of shop').check()
  await expect(page.getByRole('list', { name: 'Files to delete' }).getByRole('listitem')).toHaveCount(2)
  await page.getByRole('button', { name: 'Delete files' }).click()
  await expect(page.getByText('Old versions hold 0 B')).toBeVisible()
  expect(readFileSync(path.join(folder, 'pipelines/shop/pipeline.yaml'), 'utf8')).toContain(
    'vacuum: {retain: 0s, automatic: true}',
  )
})
