import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { temporaryFolder } from '../../../src/main/testing/fixtures'
import { createWorkspace, TestLakehouse } from '../../../src/main/testing/lakehouse'

/** Stands for the lakehouse's path in the settings that are kept. */
export const FOLDER_PLACEHOLDER = 'LAKEHOUSE'
export const PAST_QUERY = 'SELECT * FROM daily_sales'

const SALES = `format: 1
parameters:
  minimum: { value: 0 }
sources:
  orders:
    files: Files/orders
    columns:
      shop: { type: string, aliases: [store] }
      amount: { type: 'decimal(12,2)' }
      ordered_at: { type: timestamp }
tables:
  paid_orders:
    layer: silver
    write: append
    partition_by: [shop]
    expectations:
      - { name: large_enough, action: drop, check: amount >= $minimum }
  daily_sales:
    layer: gold
    write: merge
    keys: [shop, day]
    incremental: { time: ordered_at, output_time: day, grain: day }
charts:
  - { title: Sales, table: daily_sales, x: day, y: total, series: shop }
`

const SHOPS = `format: 1
trigger: { after: sales }
timeout: 10m
retries: 2
tables:
  shop_totals:
    layer: gold
    from: paid_orders
    steps:
      - { op: change_case, column: shop, to: upper }
      - op: group
        by: [shop]
        aggregates:
          - { function: sum, column: amount, as: total }
`

const FIRST_LOG = `shop,amount,ordered_at
north,10.50,2025-03-01 09:00:00
south,4.25,2025-03-01 23:59:59
north,lots,2025-03-01 10:00:00
north,-3.00,2025-03-01 11:00:00
`

/** Builds a lakehouse from generated orders, through the requests that the window sends. */
export async function writeLakehouse(target: string) {
  const [root, dataFolder] = [temporaryFolder(), temporaryFolder()]
  const lake = new TestLakehouse(root, await createWorkspace(dataFolder))
  lake.write({
    'pipelines/sales/pipeline.yaml': SALES,
    'pipelines/sales/paid_orders.sql': 'SELECT shop, amount, ordered_at FROM orders\n',
    'pipelines/sales/daily_sales.sql':
      'SELECT shop, CAST(ordered_at AS DATE) AS day, sum(amount) AS total FROM paid_orders GROUP BY ALL\n',
    'pipelines/shops/pipeline.yaml': SHOPS,
    'Files/orders/log.csv': FIRST_LOG,
    'Files/orders/till.csv': 'store;amount;ordered_at\r\nsouth;1.000,75;2025-03-02 08:00:00\r\n',
  })
  await lake.call('folder.open', { path: root })
  await lake.run()
  lake.write({ 'Files/orders/log.csv': `${FIRST_LOG}north,2.00,2025-03-02 12:00:00\n` })
  await lake.run()
  await lake.call('upkeep.optimize', {})
  lake.write({
    'Files/orders/web.jsonl': '{"shop":"north","amount":7,"ordered_at":"2025-03-03T00:00:00Z"}\n',
  })
  await lake.run({ trigger: 'cli' })

  const spec = { title: 'By shop', type: 'bar', table: 'shop_totals', x: 'shop', y: 'total' } as const
  await lake.call('savedCharts.save', { spec })
  await lake.call('sql.run', { id: 'first', sql: PAST_QUERY })
  await lake.call('app.setTheme', { theme: 'dark' })
  await lake.call('triggers.enable', { enabled: true })
  await lake.workspace.close()

  // It names the process that last held the lock.
  lake.remove('.tarn/lock.txt')
  cpSync(root, path.join(target, 'lakehouse'), { recursive: true })
  const keep = (file: string, name: string) => {
    const text = readFileSync(path.join(dataFolder, file), 'utf8')
    writeFileSync(
      path.join(target, 'data', name),
      text.replaceAll(JSON.stringify(root), `"${FOLDER_PLACEHOLDER}"`),
    )
  }
  mkdirSync(path.join(target, 'data'))
  keep('settings.json', 'settings.json')
  keep(`sql-history/${readdirSync(path.join(dataFolder, 'sql-history'))[0]}`, 'sql-history.json')
}
