import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, resources } from '../../testing/lakehouse'
import { compilePlan } from './compile-plan'
import { jobFiles, writeJobFiles } from './job-files'
import { exportPipeline } from './export-pipeline'
import { SQLGLOT_VERSION } from './run-exporter'

const shop = {
  'Files/orders/1.csv': 'item,amount,colour\npear,5,green\n',
  'pipelines/shop/pipeline.yaml': `format: 1
parameters:
  least: { value: 2 }
sources:
  orders:
    files: Files/orders/*.csv
    extra_columns: true
    columns:
      item: { type: string }
      amount: { type: 'decimal(5, 1)' }
views:
  prices: prices.csv
tables:
  costs:
    layer: silver
    expectations: [{ name: enough, input: ORDERS, check: amount > $least }]
`,
  'pipelines/shop/prices.csv': 'item,price\npear,3\nfig,\n',
  'pipelines/shop/costs.sql': 'SELECT item, amount / price AS share FROM orders JOIN prices USING (item)',
}
const { signal } = new AbortController()

afterEach(() => vi.unstubAllEnvs())

describe('the plan', () => {
  it('has types, lookups and parameters before any run, and undeclared columns after one', async () => {
    const lake = await openLakehouse(shop)
    const steps = async () => (await compilePlan(lake.workspace.lakehouse.engine, 'shop', signal)).steps
    expect(await steps()).toMatchObject([
      { kind: 'source', name: 'orders' },
      {
        kind: 'lookup',
        rows: [
          ['pear', '3'],
          ['fig', null],
        ],
      },
      {
        kind: 'table',
        columns: [
          { name: 'item', type: 'VARCHAR' },
          { name: 'share', type: 'DOUBLE' },
        ],
        expectations: [{ check: 'amount > 2', input: 'orders' }],
      },
    ])
    expect(readdirSync(lake.root).sort()).toEqual(['Files', 'pipelines'])

    await lake.run()
    const stored = await lake.workspace.lakehouse.engine.findTable('orders')
    expect((await steps())[0]!.columns).toEqual(stored!.columns)
  })
})

describe('export', () => {
  it('translates on the Python that comes with Tarn', async () => {
    const { engine } = (await openLakehouse(shop)).workspace.lakehouse
    const { files } = await exportPipeline(
      engine,
      { pipeline: 'shop', resources },
      new AbortController().signal,
    )
    expect(JSON.stringify(files)).toContain('Files/orders/*.csv')
  })

  it('says what is wrong with TARN_PYTHON', async () => {
    vi.stubEnv('TARN_PYTHON', path.join(temporaryFolder(), 'python'))
    const lake = await openLakehouse(shop)
    await expect(lake.call('export.spark', { pipeline: 'shop' })).rejects.toMatchObject({
      message: expect.stringContaining('needs Python 3.11'),
      details: { hint: expect.stringContaining('pip install sqlglot==') },
    })
  })

  it('asks for the sqlglot that the translation is tested with', () => {
    for (const file of ['runtime.txt', 'spark-tests.txt']) {
      const pins = readFileSync(path.join(resources, '../requirements', file), 'utf8')
      expect(pins).toContain(`sqlglot==${SQLGLOT_VERSION}`)
    }
  })

  it('refuses a workbook', async () => {
    const yaml = shop['pipelines/shop/pipeline.yaml'].replace('*.csv', '*.xlsx')
    const lake = await openLakehouse({ ...shop, 'pipelines/shop/pipeline.yaml': yaml })
    await expect(lake.call('export.spark', { pipeline: 'shop' })).rejects.toThrow(/orders .* workbooks/)
  })
})

describe('writing a job', () => {
  const job = (text: string) =>
    jobFiles({ script: `# tarn-export-1:\n${text}`, notebook: `"tarn-export-1:" ${text}` })

  it('replaces an earlier export', async () => {
    const folder = path.join(temporaryFolder(), 'new')
    await writeJobFiles(folder, job('first'))
    const [script] = await writeJobFiles(folder, job('second'))
    expect(readFileSync(script!, 'utf8')).toMatch(/second$/)
  })

  it.each([
    ['a file of someone else', 'mine'],
    ['an edited export', `${job('first')['job.ipynb']} and more`],
  ])('leaves %s, and writes nothing beside it', async (_, text) => {
    const folder = temporaryFolder()
    writeFileSync(path.join(folder, 'job.ipynb'), text)
    await expect(writeJobFiles(folder, job('second'))).rejects.toThrow('Nothing was written')
    expect(readdirSync(folder)).toEqual(['job.ipynb'])
    expect(readFileSync(path.join(folder, 'job.ipynb'), 'utf8')).toBe(text)
  })
})
