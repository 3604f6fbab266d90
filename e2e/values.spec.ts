import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { drop } from './support/files'
import { button, lastRun } from './support/screens'
import { expect, test } from './support/test'

test('an import asks for a zone, and a later file that no longer fits is mended in one click', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder()
  const outside = temporaryFolder({
    'visits.csv': 'at,zip,level\n2024-01-15 12:00:00,90210,-200\n2024-01-15T12:00:00.123456789Z,10001,7\n',
  })
  const { page } = await launch({ folder })
  await expect(button(page, 'Import file')).toBeVisible()
  await drop(page, path.join(outside, 'visits.csv'))

  const dialog = page.getByRole('dialog', { name: 'Import file' })
  await expect(dialog).toContainText('times with a zone and times without one')
  await expect(dialog.getByRole('list', { name: 'Changed values' })).toContainText('cut to microseconds')
  await dialog.getByLabel('Time zone').selectOption('Asia/Tokyo')
  await dialog.getByLabel('Missing values').fill('-200')
  await dialog.getByRole('button', { name: 'Import', exact: true }).click()
  await expect(page.getByRole('gridcell', { name: '2024-01-15 03:00:00' })).toBeVisible()
  await expect(page.getByRole('gridcell', { name: '-200' })).toBeHidden()

  writeFileSync(
    path.join(folder, 'Files/visits/later.csv'),
    'at,zip,level,guide\n2024-02-01 12:00:00,01234,1,Ash\n',
  )
  await button(page, 'Pipeline').click()
  await button(page, 'Run').click()
  const note = (text: string) =>
    page
      .getByRole('main')
      .getByRole('listitem')
      .filter({ hasText: text, has: page.getByRole('button') })
  await expect(note('"01234" looks like a code')).toBeVisible()
  await note('"01234" looks like a code').getByRole('button', { name: 'Load as text' }).click()
  await expect(note('"01234" looks like a code')).toBeHidden()
  await button(page, 'Add the column').click()
  await expect(button(page, 'Add the column')).toBeHidden()
  await expect(lastRun(page)).toContainText('Succeeded')
  await page.getByRole('main').getByRole('link', { name: 'visits' }).last().click()
  await expect(page.getByRole('gridcell', { name: '01234' })).toBeVisible()
  await expect(page.getByRole('gridcell', { name: 'Ash' })).toBeVisible()
})
