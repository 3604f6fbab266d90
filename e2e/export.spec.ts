import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import { exported } from './support/files'
import { addFilter } from './support/grid'
import { button, show } from './support/screens'
import { expect, tarn, test } from './support/test'

const NOTES = 'n,note\n1,=1+1\n2,plain\n3,@home\n'

test('exports the rows that pass the filters', async ({ launch, temporaryFolder }) => {
  const [folder, out] = [temporaryFolder({ 'notes.csv': NOTES }), temporaryFolder()]
  const app = await launch({ folder })
  await show(app.page, 'notes')
  const workbook = await exported(app, 'Excel workbook', out)
  expect(strFromU8(unzipSync(workbook.bytes)['xl/worksheets/sheet1.xml']!)).toContain('>=1+1</t>')

  await addFilter(app.page, 'note', 'contains', '+')
  await expect(app.page.getByText('1 of 3 rows')).toBeVisible()
  expect(String((await exported(app, 'CSV for spreadsheets', out)).bytes)).toBe("n,note\n1,'=1+1\n")
  expect(readdirSync(out).sort()).toEqual(['notes.csv', 'notes.xlsx'])
  expect(readdirSync(folder)).toEqual(['notes.csv'])
})

test('the command guards a .csv file, unless told to be exact', async ({ temporaryFolder }) => {
  const [folder, file] = [temporaryFolder({ 'notes.csv': NOTES }), path.join(temporaryFolder(), 'out.csv')]
  await tarn('query', folder, 'FROM notes', '--out', file)
  expect(readFileSync(file, 'utf8')).toBe("n,note\n1,'=1+1\n2,plain\n3,'@home\n")
  await tarn('query', folder, 'FROM notes', '--out', file, '--exact')
  expect(readFileSync(file, 'utf8')).toBe(NOTES)
})

test('refuses a workbook of more rows than a sheet holds', async ({ launch, temporaryFolder }) => {
  const [folder, out] = [temporaryFolder({ 'many.csv': `n\n${'1\n'.repeat(2 ** 20)}` }), temporaryFolder()]
  const { page, electron } = await launch({ folder })
  await electron?.evaluate(
    ({ dialog }, filePath) => {
      dialog.showSaveDialog = () => Promise.resolve({ canceled: false, filePath, bookmark: '' })
    },
    path.join(out, 'many.xlsx'),
  )
  await show(page, 'many')
  await button(page, 'Export').click()
  await page.getByRole('menuitem', { name: 'Excel workbook' }).click()
  await expect(page.getByText(/at most 1,048,575 rows/).first()).toBeVisible()
  await expect(button(page, 'Export')).toBeVisible()
  expect(readdirSync(out)).toEqual([])
})
