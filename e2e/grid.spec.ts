import { addFilter, expectFirstRows, grid, gridRows, sortBy } from './support/grid'
import { show } from './support/screens'
import { expect, tarn, test } from './support/test'

const files = {
  'pipelines/mine/pipeline.yaml': 'format: 1\ntables:\n  exact:\n    layer: gold\n  tall:\n    layer: gold\n',
  'pipelines/mine/exact.sql': `
    SELECT big::BIGINT AS big, amount::DECIMAL(24, 4) AS amount, seen::TIMESTAMP AS seen, note
    FROM (VALUES
      ('9007199254740993', '12345678901234567890.1230', '2024-03-10 02:30:00.000001', '<b>null</b>'),
      ('-9223372036854775808', '-0.0001', '1969-12-31 23:59:59', ''),
      (NULL, NULL, NULL, NULL),
      ('9007199254740992', '0.1000', '2024-03-10 02:30:00', 'null')
    ) AS t(big, amount, seen, note)`,
  // Too tall for a scrollbar that moves by true pixels.
  'pipelines/mine/tall.sql': 'SELECT range AS n, range % 7 AS rest FROM range(300000)',
}

const odd = ['9007199254740993', '12345678901234567890.1230', '2024-03-10 02:30:00.000001', '<b>null</b>']
const least = ['-9223372036854775808', '-0.0001', '1969-12-31 23:59:59', '']
const nulls = [null, null, null, null]
const even = ['9007199254740992', '0.1000', '2024-03-10 02:30:00', 'null']

test('the grid shows exact values, and sorts, filters and scrolls over the whole table', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder(files)
  await tarn('run', folder)
  const { page } = await launch({ folder })

  await test.step('values that a double would round', async () => {
    await show(page, 'exact')
    await expectFirstRows(page, [odd, least, nulls, even])
    await sortBy(page, 'big')
    await expectFirstRows(page, [least, even, odd, nulls])
    await sortBy(page, 'big')
    await expectFirstRows(page, [odd, even, least, nulls])
    await addFilter(page, 'big', 'is', '9007199254740992')
    await expect.poll(() => gridRows(page)).toEqual([even])
  })

  await test.step('no match, and a value that is refused', async () => {
    await addFilter(page, 'note', 'is null')
    await expect(page.getByRole('heading', { name: 'No rows match' })).toBeVisible()
    await page.getByRole('button', { name: 'Clear filters' }).click()
    await addFilter(page, 'seen', 'is at least', 'teatime')
    await expect(page.getByRole('alert')).toContainText('teatime')
    await page.keyboard.press('Escape')
    await expectFirstRows(page, [odd, even, least, nulls])
  })

  await test.step('the last row, by keyboard and by scrollbar', async () => {
    const lastRow = async () => (await gridRows(page)).at(-1)
    await show(page, 'tall')
    await expectFirstRows(page, [['0', '0']])
    await grid(page).press('ControlOrMeta+End')
    await expect.poll(lastRow).toEqual(['299999', '0'])
    await expect(grid(page).getByRole('gridcell', { name: '299999' })).toBeInViewport()

    await addFilter(page, 'rest', 'is', '3')
    await expect(page.getByText('42,857 of 300,000 rows')).toBeVisible()
    await sortBy(page, 'n')
    await sortBy(page, 'n')
    await expectFirstRows(page, [['299995', '3']])
    await grid(page).evaluate((element) => element.scrollTo(0, element.scrollHeight))
    await expect.poll(lastRow).toEqual(['3', '3'])
  })
})
