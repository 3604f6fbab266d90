import { expectFirstRows } from './support/grid'
import { button } from './support/screens'
import { expect, test } from './support/test'
import { applyStep, startStep, wrangle } from './support/wrangler'

const VISITS = { 'visits.csv': 'seen\n2023-11-05 11:30:00\n2023-12-06 07:45:00\n' }

test('an unclear example is settled by a pick or by another row', async ({ launch, temporaryFolder }) => {
  const { page } = await launch({ folder: temporaryFolder(VISITS) })
  await wrangle(page, 'visits')
  const form = await startStep(page, 'seen', 'Column by example')

  await form.getByLabel('Wanted value 1').fill('zebra')
  await expect(form).toContainText('No expression fits')
  await expect(button(page, 'Apply')).toBeDisabled()

  await form.getByLabel('Wanted value 1').fill('11')
  await expect(form.getByRole('radiogroup')).toContainText('2023-12-06 07:45:00')
  await expect(form.getByRole('radio', { name: 'the month of seen' })).toBeChecked()
  await form.getByRole('radio', { name: 'the hour of seen' }).check()
  await button(page, 'Add this row as an example').click()
  await page.keyboard.type('7')
  await expect(form.getByRole('status')).toContainText('Gives the hour of seen (whole number)')
  await applyStep(page, 2, 2)
  await expectFirstRows(page, [
    ['2023-11-05 11:30:00', '11'],
    ['2023-12-06 07:45:00', '7'],
  ])
})
