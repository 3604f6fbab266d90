import { rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, tarn, test } from './support/test'

test('loose files are listed and counted, and changes on disk show without reopening', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'silver/orders.csv': 'id,total\n1,9.5\n2\n3,4\n',
    'Files/landing.csv': 'n\n1\n',
    'pipelines/p/pipeline.yaml': 'format: 1\ntables:\n  total:\n    layer: gold\n',
    'pipelines/p/total.sql': 'SELECT sum(total) AS total FROM orders',
  })
  const { page } = await launch({ folder })
  const group = (name: string) => page.getByRole('region', { name, exact: true })
  await expect(group('Silver')).toContainText('orders2')
  await expect(group('Other').getByRole('button', { expanded: false })).toHaveText('Other(1)')

  await group('Silver').getByText('orders').click()
  await page.getByRole('tab', { name: /Rejected rows/ }).click()
  await expect(page.getByText('Expected 2 values, found 1.')).toBeVisible()

  writeFileSync(path.join(folder, 'silver/orders.csv'), 'id,total\n1,1\n2,2\n3,3\n')
  await expect(group('Silver')).toContainText('orders3')
  writeFileSync(path.join(folder, 'notes.csv'), 'n\n1\n')
  await expect(group('Other')).toHaveText('Othernotes1Raw files(1)')
  await tarn('run', folder)
  await expect(group('Gold')).toContainText('total1')
  rmSync(path.join(folder, 'silver'), { recursive: true })
  await expect(page.getByText('This table is gone')).toBeVisible()
})
