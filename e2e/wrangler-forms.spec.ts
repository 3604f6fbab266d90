import type { Locator, Page } from '@playwright/test'
import { grid, gridRows } from './support/grid'
import { button } from './support/screens'
import { expect, tarn, test } from './support/test'
import { wrangle } from './support/wrangler'

const files = {
  'Files/sales.csv': `item,qty,price,sold
" Tea,hot",2,1.25,2024-03-01 10:30:00
Jam,,4.5,2024-03-02 11:00:00
Jam,6,2.75,2024-03-02 11:00:00
`,
  'Files/stock.csv': 'item,qty\nJam,9\n',
  'pipelines/shop/pipeline.yaml': `format: 1
sources:
  shop_sales:
    files: Files/sales.csv
    columns:
      item: { type: string }
      qty: { type: int }
      price: { type: double }
      sold: { type: timestamp }
  shop_stock:
    files: Files/stock.csv
    columns:
      item: { type: string }
      qty: { type: int }
`,
}

/** A field's label and what to enter, the name of a button to press, or a list's label and what to tick in it. */
type Entry = [label: string, value: string] | string | [label: string, ticks: string[]]

/** Their SQL may give the rows in any order. */
const UNORDERED = ['Drop duplicates', 'Join', 'Rolling window', 'Fill missing']

const TEA = ' Tea,hot'

/** The operation, its entries, and a column of the result with its values, worked out by hand. */
const cases: [string, Entry[], string, (string | null)[]][] = [
  [
    'Filter',
    [
      ['Column', 'price'],
      ['Operator', 'is between'],
      ['From', '1.250'],
      ['To', '3'],
    ],
    'qty',
    ['2', '6'],
  ],
  ['Drop missing', [['Columns', ['qty']]], 'price', ['1.25', '2.75']],
  ['Drop duplicates', ['None', ['Compare', ['item']], ['Keep', 'The last row']], 'price', ['1.25', '2.75']],
  [
    'Sort',
    [
      ['Sort by', 'price'],
      ['Direction', 'Descending'],
    ],
    'price',
    ['4.5', '2.75', '1.25'],
  ],
  // The last two rows tie on time. The later in the file has the lower price.
  ['Group and aggregate', ['Add aggregate', ['Function', 'Last'], ['Of', 'price']], 'price_last', ['2.75']],
  [
    'Join',
    [
      ['Other table', 'shop_stock'],
      ['Bring in', ['qty']],
    ],
    'shop_stock_qty',
    [null, '9', '9'],
  ],
  ['Union', [['Other table', 'shop_stock']], 'qty', ['2', null, '6', '9']],
  ['Formula', [['Expression', 'qty * price']], 'result', ['2.5', null, '16.5']],
  [
    'Conditional column',
    [
      ['Value', 'Jam'],
      ['Then', 'Number'],
      ['Then value', '1'],
      ['Otherwise', 'Column'],
      ['Otherwise value', 'qty'],
    ],
    'category',
    ['2', '1', '1'],
  ],
  [
    'Change type',
    [
      ['Column', 'price'],
      ['New type', 'Decimal'],
      ['Decimal places', '3'],
    ],
    'price',
    ['1.250', '4.500', '2.750'],
  ],
  ['Select columns', [['Columns', ['qty']]], 'qty', ['2', null, '6']],
  ['Drop columns', [['Columns', ['item']]], 'qty', ['2', null, '6']],
  ['Rename column', [['New name', 'product']], 'product', [TEA, 'Jam', 'Jam']],
  ['Clone column', [['Column', 'qty']], 'qty_copy', ['2', null, '6']],
  ['Reorder columns', [['Column 1', 'price']], 'price', ['1.25', '4.5', '2.75']],
  ['Date part', [['Part', 'Hour']], 'hour', ['10', '11', '11']],
  [
    'Truncate date',
    [['Period', 'Hour']],
    'sold',
    ['2024-03-01 10:00:00', '2024-03-02 11:00:00', '2024-03-02 11:00:00'],
  ],
  ['Epoch to timestamp', [], 'qty', ['1970-01-01 00:00:02', null, '1970-01-01 00:00:06']],
  [
    'Rolling window',
    [
      ['Column', 'price'],
      ['Function', 'Sum'],
      ['Window', '2'],
    ],
    'price_rolling_sum',
    ['1.25', '5.75', '7.25'],
  ],
  ['One-hot encode', [], 'item_Jam', ['0', '1', '1']],
  ['Multi-label split', [], 'item_hot', ['1', '0', '0']],
  [
    'Pivot',
    [
      ['Function', 'Sum'],
      ['Of', 'price'],
    ],
    'Jam',
    ['7.25'],
  ],
  ['Unpivot', [['Columns', ['price']]], 'value', ['1.25', '4.5', '2.75']],
  ['Custom SQL', [['Query', 'SELECT max(qty) AS most FROM previous']], 'most', ['6']],
  [
    'Fill missing',
    [
      ['Column', 'qty'],
      ['Fill with', 'The next value'],
    ],
    'qty',
    ['2', '6', '6'],
  ],
  [
    'Find and replace',
    [
      ['Column', 'qty'],
      ['Find', '6'],
    ],
    'qty',
    ['2', null, null],
  ],
  ['Trim', [], 'item', ['Tea,hot', 'Jam', 'Jam']],
  [
    'Change case',
    [
      ['Case', 'UPPER CASE'],
      ['New column', 'loud'],
    ],
    'loud',
    [' TEA,HOT', 'JAM', 'JAM'],
  ],
  ['Text length', [], 'item_length', ['8', '3', '3']],
  ['Split text', [], 'item_2', ['hot', null, null]],
  [
    'Round',
    [
      ['Column', 'price'],
      ['Decimal places', '1'],
    ],
    'price',
    ['1.3', '4.5', '2.8'],
  ],
  ['Floor', [['Column', 'price']], 'price', ['1.0', '4.0', '2.0']],
  ['Ceiling', [['Column', 'price']], 'price', ['2.0', '5.0', '3.0']],
  [
    'Min-max scale',
    [
      ['New minimum', '-0.5'],
      ['New maximum', '0.5'],
    ],
    'qty',
    ['-0.5', null, '0.5'],
  ],
]

async function enter(form: Locator, entry: Entry) {
  if (typeof entry === 'string') return form.getByRole('button', { name: entry }).click()
  const [label, value] = entry
  const field = form.getByLabel(label, { exact: true }).last()
  if (Array.isArray(value)) for (const name of value) await field.getByLabel(name, { exact: true }).check()
  else if (await field.evaluate(({ tagName }) => tagName === 'SELECT'))
    await field.selectOption({ label: value })
  else await field.fill(value)
}

const shownNames = (page: Page) =>
  grid(page).getByRole('columnheader').locator('[title]:has(.font-medium) > .font-medium').allTextContents()

/** The grid draws only the columns in view, so each miss scrolls to its other end. */
async function shownColumn(page: Page, name: string) {
  const index = (await shownNames(page)).indexOf(name)
  if (index >= 0) return (await gridRows(page)).map((row) => row[index])
  await grid(page).evaluate(
    (element) => (element.scrollLeft = element.scrollLeft > 0 ? 0 : element.scrollWidth),
  )
}

test('every operation but column by example is applied through its form', async ({
  launch,
  temporaryFolder,
}) => {
  test.slow()
  const folder = temporaryFolder(files)
  await tarn('run', folder)
  const { page } = await launch({ folder })
  await wrangle(page, 'shop_sales')

  await test.step('the values that would not convert are counted', async () => {
    await page.getByRole('option', { name: 'Change type' }).click()
    await expect(page.getByRole('status', { name: 'Result' })).toContainText('3 values cannot be converted')
    await button(page, 'Cancel').click()
  })

  for (const [operation, entries, column, values] of cases) {
    await test.step(operation, async () => {
      await page.getByRole('option', { name: operation, exact: true }).click()
      const form = page.getByRole('form', { name: operation })
      for (const entry of entries) await enter(form, entry)
      await form.getByRole('button', { name: 'Apply' }).click()
      await expect(page.getByRole('status', { name: 'Result' })).not.toContainText('Preview')
      const ordered = <T>(cells?: T[]) => (UNORDERED.includes(operation) ? cells?.toSorted() : cells)
      await expect
        .poll(async () => ordered(await shownColumn(page, column)), { intervals: [100] })
        .toEqual(ordered(values))
      if (/^(Select|Drop|Reorder) columns/.test(operation)) expect((await shownNames(page))[0]).toBe(column)
      await page.getByRole('button', { name: /^Undo/ }).click()
    })
  }
})
