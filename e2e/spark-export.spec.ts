import { button, show } from './support/screens'
import { expect, test } from './support/test'

// What the export writes is run by test/spark.
test('names what Spark cannot read, in the dialog', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder({
    'notes.csv': 'n\n1\n',
    'pipelines/shop/pipeline.yaml': 'format: 1\ntables:\n  copy:\n    layer: gold\n',
    'pipelines/shop/copy.sql': 'SELECT n FROM notes',
  })
  const { page } = await launch({ folder })
  await show(page, 'shop')
  await button(page, 'Export to Spark').click()
  const dialog = page.getByRole('dialog', { name: 'Export to Spark' })
  await dialog.getByRole('button', { name: 'Export', exact: true }).click()
  await expect(dialog).toContainText('It reads notes, which is not a Delta table.')
})
