import { readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { button, lastRun, show } from './support/screens'
import { expect, tarn, test } from './support/test'

const PIPELINE = `format: 1
sources:
  events:
    files: Files/events
    columns: { id: { type: long }, seq: { type: long }, op: { type: string }, city: { type: string } }
`
const HEADER = 'id,seq,op,city\n'

test('a change feed is set up by clicking, and its run is planned and verified', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder({
    'pipelines/crm/pipeline.yaml': PIPELINE,
    'Files/events/1.csv': `${HEADER}1,3,U,Oslo\n1,1,I,Bergen\n2,2,I,Turku\n2,4,D,\n`,
  })
  const { page } = await launch({ folder })
  const dialog = page.getByRole('dialog')
  await show(page, 'crm')
  await button(page, 'Run').click()
  await expect(lastRun(page)).toContainText('Succeeded')

  await test.step('add the table, with checks on the whole of it', async () => {
    await button(page, 'Edit pipeline').click()
    await page.getByRole('menuitem', { name: 'Add table from a change feed' }).click()
    await page.getByLabel('Table name').fill('moves')
    await page.getByLabel('Events from').selectOption('events')
    await page.getByRole('group', { name: 'Keys' }).getByLabel('id', { exact: true }).check()
    await page.getByLabel('Order by').selectOption('seq')
    await page.getByLabel('Keep', { exact: true }).selectOption('history')
    await page.getByLabel('Delete when').fill('op')
    await expect(page.getByRole('region', { name: 'Change feed' })).toContainText('must be true or false')
    await page.getByLabel('Delete when').fill("op = 'D'")
    await expect(page.getByRole('region', { name: 'Refresh' })).toContainText('affected groups by id')

    const [unique, known] = [1, 2].map((number) => page.getByRole('group', { name: `Expectation ${number}` }))
    await button(page, 'Add expectation').click()
    await unique!.getByLabel('Name', { exact: true }).fill('once')
    await unique!.getByLabel('Rule').selectOption('unique')
    await unique!.getByLabel('id', { exact: true }).check()
    await button(page, 'Add expectation').click()
    await known!.getByLabel('Name', { exact: true }).fill('known')
    await known!.getByLabel('Rule').selectOption('references')
    await known!.getByLabel('valid_to').check()
    await known!.getByLabel('Other table').selectOption('events')
    await known!.getByLabel('Its column for valid_to').selectOption('seq')
    await button(page, 'Preview').click()
    await expect(unique!).toContainText('Broken by 2 rows')
    await expect(known!).toContainText('Met by every row')
    await button(page, 'Save').click()
    await button(page, 'Run').click()
    await expect(page.getByRole('region', { name: 'Tables' })).toContainText('1 of 2 expectations met')
    expect(readFileSync(path.join(folder, 'pipelines/crm/pipeline.yaml'), 'utf8')).toContain(
      "delete_when: op = 'D'",
    )
  })

  await test.step('verify finds the rows of a new file missing, until the planned run', async () => {
    writeFileSync(path.join(folder, 'Files/events/2.csv'), `${HEADER}1,2,U,Bodø\n`)
    await button(page, 'Verify').click()
    await expect(dialog.getByRole('status')).toHaveText('Found differences in 1 table.')
    await expect(dialog.getByRole('group', { name: 'Differing rows of events' })).toContainText('Bodø')
    await page.keyboard.press('Escape')
    await expect(tarn('verify', folder)).rejects.toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Bodø'),
    })

    await button(page, 'Show plan').click()
    await expect(dialog).toContainText('Recompute the affected groups by id')
    await dialog.getByRole('button', { name: 'Run', exact: true }).click()
    await expect(page.getByRole('region', { name: 'Tables' })).toContainText('Recomputed 1 group by id')
    await button(page, 'Verify').click()
    await expect(dialog.getByRole('status')).toHaveText('No differences.')
  })
})
