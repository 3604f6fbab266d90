import { button, lastRun, show, stepCells } from './support/screens'
import { expect, test } from './support/test'

const definition = (table: string) => `format: 1\ntables:\n  ${table}:\n    layer: gold\n`

test('runs survive a restart with their steps, SQL and errors, and can be filtered', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'pipelines/good/pipeline.yaml': definition('seven'),
    'pipelines/good/seven.sql': 'SELECT range AS n FROM range(7)',
    'pipelines/wrong/pipeline.yaml': definition('broken'),
    'pipelines/wrong/broken.sql': "SELECT CAST('pear' AS INTEGER) AS n",
  })
  const app = await launch({ folder })
  await button(app.page, 'Run all').click()
  await expect(lastRun(app.page)).toContainText(['Succeeded', 'Failed'])

  const { page } = await app.restart()
  await show(page, 'Jobs')
  const runs = page.getByRole('list', { name: 'Runs' }).getByRole('button')
  await expect(runs).toContainText(['Failed', 'Succeeded'])

  await page.getByRole('combobox', { name: 'Status' }).selectOption('Failed')
  await expect(runs).toHaveCount(1)
  await runs.click()
  await expect(page.getByRole('alert')).toContainText('pear')

  await page.getByRole('combobox', { name: 'Pipeline' }).selectOption('good')
  await expect(page.getByRole('heading', { name: 'No runs match' })).toBeVisible()
  await button(page, 'Clear filters').click()
  await runs.filter({ hasText: 'Succeeded' }).click()
  await expect(stepCells(page, 'seven').nth(2)).toHaveText('7')
  await page.getByRole('main').getByText('SQL', { exact: true }).click()
  await expect(page.getByText('FROM range(7)')).toBeVisible()
})
