import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { button, lastRun, show, sidebar } from './support/screens'
import { expect, tarn, test } from './support/test'

const PIPELINE = `format: 1
sources:
  orders: { files: Files/orders/*.csv, columns: { shop: { type: string }, amount: { type: int } } }
tables:
  totals: { layer: gold }
charts:
  - { title: Totals, type: bar, table: totals, x: shop, y: total }
`

test('a table and its chart say when they are stale, failed or orphaned by bad YAML', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'Files/orders/1.csv': 'shop,amount\nNorth,5\n',
    'pipelines/shop/pipeline.yaml': PIPELINE,
    'pipelines/shop/totals.sql':
      "SELECT shop, if(sum(amount) > 9, error('Too much'), sum(amount))::INT AS total FROM orders GROUP BY shop",
  })
  await tarn('run', folder)
  const { page } = await launch({ folder })
  const [main, figure] = [page.getByRole('main'), page.getByRole('figure')]
  const tables = page.getByRole('table', { name: 'Tables' })
  async function write(file: string, text: string) {
    writeFileSync(path.join(folder, file), text)
    // Tarn looks at the folder anew when the user comes back to it.
    await page.evaluate(() => window.dispatchEvent(new Event('focus')))
  }

  await show(page, 'shop')
  await button(page, 'Run').click()
  await expect(tables).toContainText('Up to date')
  await expect(figure.getByRole('application')).toBeVisible()
  await expect(figure.getByRole('note')).toBeHidden()

  await write('Files/orders/2.csv', 'shop,amount\nNorth,5\n')
  await expect(figure.getByRole('note')).toContainText('Stale')
  await expect(tables).not.toContainText(/Up to date|Succeeded/)
  await expect(sidebar(page).getByRole('link', { name: /^totals/ })).toHaveAccessibleName(/Stale/)

  await button(page, 'Run').click()
  await expect(lastRun(page)).toContainText('Failed')
  await show(page, 'totals')
  await expect(main.getByRole('note')).toContainText(/^Build failed.*Too much/)

  await write('pipelines/shop/pipeline.yaml', `${PIPELINE}tabels: [`)
  await expect(main.getByRole('note')).toContainText('Pipeline invalid')
  await main.getByRole('note').getByRole('link').click()
  await expect(main.getByText('Invalid', { exact: true })).toBeVisible()
  await expect(lastRun(page)).toBeHidden()
})
