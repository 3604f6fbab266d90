import { expect, test } from 'vitest'
import type { ColumnChanges } from '@shared/contract/column-changes'
import type { QueryDefinition } from '@shared/contract/definition'
import { openLakehouse, type TestLakehouse } from '../../testing/lakehouse'

const DATA = {
  'Files/orders.csv': 'id,city,amount,date\n1,Oslo,10,2024-01-01\n2,Lima,5,2024-01-02\n3,Oslo,7,2024-01-02\n',
  'Files/budgets.csv': 'city,amount\nOslo,100\nLima,50\n',
}
const SALES = 'SELECT id, city, amount, date FROM orders'
const HEAD = `format: 1
sources:
  orders:
    files: Files/orders.csv
    columns: {id: {type: long}, city: {type: string}, amount: {type: long}, date: {type: date}}
  budgets: {files: Files/budgets.csv, columns: {city: {type: string}, amount: {type: long}}}
`

async function editOf(lake: TestLakehouse, sql: string) {
  const table = { pipeline: 'shop', table: 'sales' }
  const { spec, revision } = (await lake.call('definition.read', table)) as QueryDefinition
  const { layer, write, keys } = spec
  const expectations = spec.expectations.map((expectation, origin) => ({ ...expectation, origin }))
  return { ...table, revision, draft: { sql, layer, write, keys, expectations } }
}

const outcomes = ({ uses }: ColumnChanges) =>
  Object.fromEntries(uses.map(({ kind, name, outcome }) => [`${kind} ${name}`, outcome]))

test('a carried rename rewrites every kind of user, and no table’s rows change', async () => {
  const lake = await openLakehouse({
    ...DATA,
    'pipelines/shop/pipeline.yaml': `${HEAD}parameters:
  least: {value: 6}
views:
  large: large.sql
tables:
  sales:
    layer: silver
    write: merge
    keys: [id, amount] # Kept.
    incremental: {time: date, grain: day}
    expectations:
      - {name: positive, check: amount > 0}
  copy: {layer: gold}
  totals: {layer: gold}
  spent: {layer: gold}
  dated: {layer: gold}
  latest: {layer: gold, from: sales, changes: {keys: city, order_by: date, delete_when: amount < 0}}
  stepped:
    layer: gold
    from: copy
    steps:
      - {op: formula, expression: amount * 2, as: twice}
      - {op: conditional, cases: [{conditions: [{column: amount, operator: at_least, value: 7}], then: amount}], as: word}
      - {op: group, by: [word], aggregates: [{function: sum, column: amount, as: amount}]}
      - {op: round, column: amount}
charts:
  - {title: Sums, table: copy, x: date, y: amount}
`,
    'pipelines/shop/sales.sql': SALES,
    'pipelines/shop/large.sql': 'SELECT city, amount FROM sales WHERE amount > $least',
    'pipelines/shop/copy.sql': 'FROM sales',
    'pipelines/shop/totals.sql':
      "SELECT city, sum(Amount) AS total, 'amount' AS what FROM large GROUP BY city -- amount",
    'pipelines/shop/spent.sql':
      'SELECT s.id, s.amount / b.amount AS share FROM sales s JOIN budgets b USING (city)',
    'pipelines/shop/dated.sql': "SELECT CAST(date AS date) AS d FROM sales WHERE date > date '2024-01-01'",
    'charts/sql.yaml':
      'format: 1\ntitle: Average amount by city\nsql: SELECT city, amount FROM sales\nx: city\ny: amount\n',
    'queries/all.sql': 'SELECT max(amount) FROM copy',
    'dashboards/page.yaml': `format: 1
title: Page
filters: [amount]
tiles:
  - {kpi: {title: Sum of amount, table: sales, column: amount}, time: date, ignore: amount}
  - pivot: {title: Pivot, table: copy, rows: city, values: [{column: amount, aggregate: avg}]}
`,
  })
  await lake.call('folder.trust', {})
  await lake.run()
  const tables = ['sales', 'copy', 'totals', 'spent', 'dated', 'latest', 'stepped']
  const rows = () => Promise.all(tables.map((table) => lake.tuples(`FROM ${table} ORDER BY ALL`)))
  const before = await rows()

  const edit = await editOf(lake, 'SELECT id, city, amount AS "order", date AS sold FROM orders')
  const changes = await lake.call('definition.columnChanges', edit)
  expect(changes.columns).toEqual([
    { name: 'amount', renamedTo: 'order' },
    { name: 'date', renamedTo: 'sold' },
  ])
  expect(changes.uses.filter(({ outcome }) => outcome !== 'rewritten')).toMatchObject([
    { name: 'copy', outcome: 'passed-on' },
    { name: 'latest', outcome: 'passed-on' },
  ])
  await lake.call('definition.save', { ...edit, carry: true })
  await lake.run()

  expect(await rows()).toEqual(before)
  expect(lake.read('pipelines/shop/totals.sql')).toBe(
    `SELECT city, sum("order") AS total, 'amount' AS what FROM large GROUP BY city -- amount`,
  )
  expect(lake.read('pipelines/shop/spent.sql')).toContain('s."order" / b.amount')
  expect(lake.read('pipelines/shop/dated.sql')).toContain(
    "CAST(sold AS date) AS d FROM sales WHERE sold > date '",
  )
  expect(lake.read('pipelines/shop/pipeline.yaml')).toContain('keys: [id, order] # Kept.')
  expect(lake.read('pipelines/shop/pipeline.yaml')).toContain('x: sold, y: order')
  expect(lake.read('charts/sql.yaml')).toContain('sql: SELECT city, "order" FROM sales\nx: city\ny: order')
  expect(lake.read('charts/sql.yaml')).toContain('title: Average order by city')
  expect(lake.read('queries/all.sql')).toBe('SELECT max("order") FROM copy')
  expect(lake.read('dashboards/page.yaml')).not.toMatch(/amount|date/)
})

test('what a rename could change unseen is named and left, as are the users of a dropped column', async () => {
  const left = {
    captured: 'SELECT -amount AS net FROM sales ORDER BY amount LIMIT 1',
    shadowed: 'SELECT id * 2 AS net FROM sales WHERE net > 2',
    patterned: "SELECT COLUMNS('^a|id') FROM sales",
    natural_join: 'SELECT id FROM sales NATURAL JOIN budgets',
    joined: 'SELECT id FROM sales JOIN budgets USING (amount)',
    whole: 'SELECT to_json(s)::VARCHAR AS j FROM sales s',
    dropped: 'SELECT date FROM sales',
    counted: 'SELECT count(*) AS n FROM (SELECT DISTINCT * FROM sales)',
  }
  const files = Object.fromEntries(
    Object.entries(left).map(([name, sql]) => [`pipelines/shop/${name}.sql`, sql]),
  )
  const lake = await openLakehouse({ ...DATA, 'pipelines/shop/pipeline.yaml': HEAD })
  await lake.run()
  lake.write({
    ...files,
    'pipelines/shop/sales.sql': SALES,
    'pipelines/shop/apart.sql': 'SELECT b.amount FROM sales JOIN budgets b USING (city)',
    'pipelines/shop/pipeline.yaml': `${HEAD}tables:
${['sales', 'apart', ...Object.keys(left)].map((name) => `  ${name}: {layer: gold}`).join('\n')}
  stacked: {layer: gold, from: budgets, steps: [{op: union, table: sales}]}
  single: {layer: gold, from: sales, steps: [{op: drop_duplicates}, {op: select_columns, columns: [id]}]}
  long: {layer: gold, from: sales, steps: [{op: unpivot, columns: [amount], names_to: k, values_to: v}]}
`,
    'dashboards/page.yaml': `format: 1
title: Page
filters: [amount]
tiles:
  - kpi: {title: A, table: sales, aggregate: count}
  - kpi: {title: B, table: budgets, column: amount}
`,
  })
  const edit = await editOf(lake, 'SELECT id, city, amount AS net FROM orders')
  const places = [...Object.keys(left), 'stacked', 'long', 'single'].map((name) => `Table ${name}`)
  expect(outcomes(await lake.call('definition.columnChanges', edit))).toEqual(
    Object.fromEntries([...places, 'Filter amount on Page'].map((place) => [place, 'left'])),
  )
  await lake.call('definition.save', { ...edit, carry: true })
  for (const [file, sql] of Object.entries(files)) expect(lake.read(file)).toBe(sql)
})

test('a step’s rename is carried, and each column is followed by where it comes from', async () => {
  const lake = await openLakehouse({
    ...DATA,
    'pipelines/shop/pipeline.yaml': `${HEAD}tables:
  sales: {layer: silver, from: orders, steps: [{op: rename_column, column: city, as: town}]}
  flags: {layer: gold, from: sales, steps: [{op: one_hot, column: town, values: [Oslo]}]}
  joined:
    layer: gold
    from: budgets
    steps: [{op: join, table: sales, kind: inner, keys: [{left: city, right: town}], columns: [{column: town}]}]
    expectations: [{name: known, references: {columns: town, table: sales}}]
`,
  })
  await lake.run()
  const saved = await lake.call('wrangler.open', { pipeline: 'shop', name: 'sales' })
  const swapped = await lake.call('wrangler.columnChanges', {
    ...saved,
    steps: [{ op: 'rename_column', column: 'id', as: 'place' }],
  })
  expect(swapped.columns).toEqual([
    { name: 'id', renamedTo: 'place' },
    { name: 'town', renamedTo: 'city' },
  ])

  const steps = [{ op: 'rename_column', column: 'city', as: 'place' } as const]
  await lake.call('wrangler.save', { ...saved, steps, carry: true })
  await lake.run()
  expect(await lake.tuples('SELECT place, count(town_Oslo) FROM flags GROUP BY 1 ORDER BY 1')).toEqual([
    ['Lima', 1],
    ['Oslo', 2],
  ])
  expect(await lake.tuples('SELECT town FROM joined ORDER BY 1')).toEqual([['Lima'], ['Oslo'], ['Oslo']])
})

test('the users of a name that passes to another column are named, and not rewritten', async () => {
  const total = 'SELECT sum(amount) AS total FROM sales'
  const lake = await openLakehouse({
    ...DATA,
    'pipelines/shop/pipeline.yaml': `${HEAD}tables: {sales: {layer: silver}, total: {layer: gold}, towns: {layer: gold}}
charts: [{title: Sums, table: sales, x: date, y: amount}]`,
    'pipelines/shop/sales.sql': SALES,
    'pipelines/shop/total.sql': total,
    'pipelines/shop/towns.sql': 'SELECT city FROM sales',
  })
  await lake.run()
  const changesOf = async (columns: string) =>
    lake.call('definition.columnChanges', await editOf(lake, `SELECT ${columns}, city, date FROM orders`))
  for (const columns of ['id, amount AS net, id * 2 AS amount', 'amount AS id, id AS amount']) {
    const changes = await changesOf(columns)
    expect(outcomes(changes)).toEqual({ 'Table total': 'left', 'Chart Sums in shop': 'left' })
    expect(changes.uses[0]!.obstacle).toMatch(/^The values of amount will be in (net|id),/)
  }
  // A new formula under the old name, and a copy under a new one, are no renames.
  for (const columns of ['id, amount * 2 AS amount', 'id, amount, amount AS net'])
    expect((await changesOf(columns)).uses).toEqual([])

  const edit = await editOf(lake, 'SELECT id, city, date, amount AS net, id AS amount FROM orders')
  await lake.call('definition.save', { ...edit, carry: true })
  expect(lake.read('pipelines/shop/total.sql')).toBe(total)
})
