import { expect, it } from 'vitest'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'

const sources = {
  raw_orders: { files: 'Files/orders', columns: { id: { type: 'long' }, customer: { type: 'long' } } },
  customers: { files: 'Files/customers', columns: { number: { type: 'long' } } },
}
const KNOWN = { name: 'known', references: { columns: 'customer', table: 'customers', to: 'number' } }

const shop = (...expectations: object[]) =>
  openLakehouse({
    'Files/orders/1.csv': 'id,customer\n1,10\n2,20\n0,\n,10\n',
    'Files/customers/1.csv': 'number\n10\n',
    ...pipelineFiles(
      'p',
      { orders: { sql: 'SELECT id, customer FROM raw_orders', expectations } },
      { sources },
    ),
  })

it('checks the whole table, though a run computes only part of it', async () => {
  const lake = await shop({ name: 'once', unique: ['id'] }, KNOWN, { name: 'enough', min_rows: 5 })
  const failures = async () => {
    const { action, expectations } = stepOf(await lake.run(), 'orders')
    return [action, ...expectations.map(({ failedRows }) => failedRows)]
  }
  expect(await failures()).toEqual(['rebuilt', 0, 1, 1])
  lake.write({ 'Files/orders/2.csv': 'id,customer\n1,20\n' })
  expect(await failures()).toEqual(['incremental', 2, 2, 0])

  const [run] = await lake.call('runs.list', { limit: 1 })
  expect(stepOf(run!, 'orders').warnings).toEqual([
    '2 rows broke the expectation once (unique id).',
    '2 rows broke the expectation known (customer in customers.number).',
  ])
  const dataset = { kind: 'violations', runId: run!.id, table: 'orders', expectation: 'once' } as const
  const { rows } = await lake.call('grid.page', { dataset, offset: 0, limit: 9 })
  expect(rows.sort()).toEqual([
    ['1', '10'],
    ['1', '20'],
  ])

  const files = await lake.dataFiles('orders')
  lake.write({ 'Files/customers/2.csv': 'number\n20\n' })
  expect(await failures()).toEqual(['incremental', 2, 0, 0])
  expect(await lake.dataFiles('orders')).toEqual(files)
})

it('leaves the table as it was when one fails', async () => {
  const lake = await shop({ name: 'enough', min_rows: 3, action: 'fail' })
  await lake.run()
  lake.write({ 'Files/orders/1.csv': 'id,customer\n1,10\n' })
  expect(stepOf((await lake.attempt())[0]!, 'orders').error?.message).toBe(
    'orders has 1 row, which breaks the expectation enough (at least 3 rows).',
  )
  expect(await lake.tuples('SELECT count(*) FROM orders')).toEqual([[4]])
})

it('drops the rows without a match, and takes them back once they have one', async () => {
  const lake = await shop({ ...KNOWN, action: 'drop' })
  const ids = async () => (await lake.tuples('SELECT id FROM orders WHERE id > 0 ORDER BY id')).flat()
  expect(stepOf(await lake.run(), 'orders')).toMatchObject({ rowsOut: 3, rowsDropped: 1 })
  lake.write({ 'Files/orders/2.csv': 'id,customer\n3,20\n4,10\n' })
  expect(stepOf(await lake.run(), 'orders').action).toBe('incremental')
  expect(await ids()).toEqual([1, 4])
  lake.write({ 'Files/customers/2.csv': 'number\n20\n' })
  await lake.run()
  expect(await ids()).toEqual([1, 2, 3, 4])
})

it('lets a table refer to itself', async () => {
  const lake = await shop({ name: 'parent', references: { columns: 'customer', table: 'orders', to: 'id' } })
  lake.write({ 'Files/orders/2.csv': 'id,customer\n10,1\n' })
  expect(stepOf(await lake.run(), 'orders').expectations).toMatchObject([{ failedRows: 1 }])
})

it.each([
  [{}, 'needs exactly one of check, unique, references and min_rows'],
  [{ unique: 'id', action: 'drop' }, 'cannot tell which rows to drop'],
  [{ unique: 'id', input: 'raw_orders' }, 'cannot name an input'],
  [{ unique: 'code' }, 'names "code", but orders has only id, customer'],
  [
    { references: { columns: 'customer', table: 'customers' } },
    'names "customer", but customers has only number',
  ],
  [{ references: { columns: 'customer', table: 'clients' } }, 'There is no table named clients'],
])('refuses %j', async (rule, message) => {
  const [run] = await (await shop({ name: 'rule', ...rule })).attempt()
  expect(run!.error ?? stepOf(run!, 'orders').error).toMatchObject({
    message: expect.stringContaining(message) as string,
    file: 'pipelines/p/pipeline.yaml',
  })
})

it('words a warning by the description of its expectation, which rebuilds nothing', async () => {
  const files = (description: string) => ({
    'pipelines/p/pipeline.yaml': `format: 1
tables:
  t:
    layer: gold
    expectations:
      - { name: large, check: n > 1, description: ${description} }
      - { name: once, unique: n, description: an order came twice }`,
    'pipelines/p/t.sql': 'SELECT 1 AS n FROM range(2)',
  })
  const lake = await openLakehouse(files('the order is small'))
  expect(stepOf(await lake.run(), 't').warnings).toEqual([
    '2 rows broke the expectation large (the order is small).',
    '2 rows broke the expectation once (an order came twice).',
  ])
  lake.write(files('other words'))
  expect(stepOf(await lake.run(), 't').action).toBe('unchanged')
})
