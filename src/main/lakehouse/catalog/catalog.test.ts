import { mkdirSync, renameSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, type TestLakehouse } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'
import { foldersIn, walk } from './walk'

async function writeParquet(lake: TestLakehouse, files: Record<string, string>) {
  for (const [file, select] of Object.entries(files)) {
    const target = path.join(lake.root, file)
    mkdirSync(path.dirname(target), { recursive: true })
    await lake.workspace.lakehouse.database.withConnection({}, (connection) =>
      connection.run(`COPY (${select}) TO ${literal(target)} (FORMAT parquet)`),
    )
  }
}

const list = (lake: TestLakehouse) => lake.call('tables.list', { wait: true })
const counts = async (lake: TestLakehouse) =>
  Object.fromEntries((await list(lake)).map(({ name, rows, error }) => [name, error ?? rows]))
const many = (count: number, file: (index: number) => string, text: string) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [file(index), text]))
const letter = (index: number) => String.fromCharCode(65 + index)

describe('discovery', () => {
  it('joins like files, keeps unlike ones apart, and writes nothing', async () => {
    const lake = await openLakehouse({
      ...many(30, (index) => `logs/2024/0${(index % 3) + 1}/day-${index}.jsonl`, '{"a":1}\n'),
      ...many(12, (index) => `prices/${letter(index)}.csv`, 'day,close\n2024-01-01,2\n'),
      ...many(12, (index) => `devices/${letter(index)}/readings.csv`, 'at,value\n1,2\n'),
      'prices/companies.csv': 'ticker,name\nA,Acme\n',
      'mixed/sales_2023.csv': 'id,total\n1,2\n',
      'mixed/sales_2024.csv': 'id,total,tax\n2,3,1\n',
      'mixed/sheet1.csv': 'a,b\n1,2\n',
      'mixed/sheet2.csv': 'c,d\n1,2\n',
      'mixed/train.tsv': 'x\ty\n1\t2\n',
      'mixed/test.tsv': 'x\ty\n1\t2\n',
      'node_modules/x/package.json': '{}',
      '.git/a.json': '{}',
    })
    const before = lake.listing()
    expect(await counts(lake)).toEqual({
      logs: 30,
      prices: 12,
      devices: 12,
      companies: 1,
      sales: 2,
      sheet1: 1,
      sheet2: 1,
      train: 1,
      test: 1,
    })
    expect(await lake.tuples('FROM sales ORDER BY id')).toEqual([
      [1, 2, null, 'mixed/sales_2023.csv'],
      [2, 3, 1, 'mixed/sales_2024.csv'],
    ])
    expect(lake.listing()).toEqual(before)
  })

  it('does not join files across folders that each hold several tables', async () => {
    const lake = await openLakehouse({
      ...many(12, (index) => `${letter(index)}/orders.csv`, 'id,total\n1,2\n'),
      ...many(12, (index) => `${letter(index)}/people.csv`, 'name,age\nAda,36\n'),
    })
    expect(await lake.call('tables.list', {})).toHaveLength(24)
  })

  it('types and unescapes partition values, and matches columns by name', async () => {
    const lake = await openLakehouse({
      'csv/code=007/part-0.csv': 'n\n1\n',
      'csv/code=12/part-0.csv': 'n\n2\n',
    })
    await writeParquet(lake, {
      'trips/month=01/city=S%C3%A3o%2FP/day=2024-01-31/part-0.parquet': 'SELECT 1 AS n, 9 AS file_index',
      'trips/month=10/city=__HIVE_DEFAULT_PARTITION__/day=2024-10-01/x[1].parquet':
        "SELECT 'b' AS s, 2.5::DOUBLE AS n",
      'dated/2024-01-31/part-0.parquet': 'SELECT 4 AS n',
      'trips/_temporary/0/part-1.parquet': 'SELECT 3 AS n',
    })
    expect(await lake.query('FROM trips')).toEqual([
      { n: 1, file_index: 9, s: null, month: 1, city: 'São/P', day: '2024-01-31' },
      { n: 2.5, file_index: null, s: 'b', month: 10, city: null, day: '2024-10-01' },
    ])
    expect((await lake.call('tables.detail', { name: 'trips' })).columns.at(-1)?.type).toBe('DATE')
    expect(await lake.tuples('SELECT n FROM trips WHERE n < 1.25')).toEqual([[1]])
    expect(await lake.tuples('FROM dated')).toEqual([[4, 'dated/2024-01-31/part-0.parquet']])
    expect(await lake.tuples('FROM csv')).toEqual([
      [1, '007'],
      [2, '12'],
    ])
  })

  it('names what it cannot read, and reads the rest', async () => {
    const lake = await openLakehouse({
      'ice/metadata/v1.metadata.json': '{}',
      'ice/data/a.parquet': 'x',
      'hoodie/.hoodie/hoodie.properties': '',
      'hoodie/a.parquet': 'x',
      'deep/torn/_delta_log/00000000000000000000.json': '{',
      'logless/_delta_log/.keep': '',
      'logless/part-0.parquet': 'x',
      'cut.parquet': 'PAR1',
      'empty.csv': '',
      'good.json': '[{"a":1},{"a":2}]',
    })
    expect(await counts(lake)).toEqual({
      ice: expect.stringContaining('Iceberg tables are not supported'),
      hoodie: expect.stringContaining('Hudi tables are not supported'),
      torn: expect.stringContaining('_delta_log'),
      logless: expect.stringContaining('The Delta log has no commits.'),
      cut: expect.stringContaining('cut.parquet'),
      empty: 0,
      good: 2,
    })
    await expect(lake.query('FROM ice')).rejects.toThrow('Iceberg')
  })

  it('gives namesakes their paths, and layers from folders and prefixes', async () => {
    const files = [
      'bronze/orders.csv',
      'silver/orders.csv',
      'gold_kpis.csv',
      'goldfish.csv',
      'a.csv',
      'a.json',
    ]
    const lake = await openLakehouse(Object.fromEntries(files.map((file) => [file, ''])))
    expect((await list(lake)).map(({ name, layer }) => `${name} ${layer}`)).toEqual([
      'bronze_orders bronze',
      'silver_orders silver',
      'gold_kpis gold',
      'a_csv other',
      'a_json other',
      'goldfish other',
    ])
  })

  it("keeps a pipeline's name for its table: unbuilt, built, and once the pipeline is gone", async () => {
    const lake = await openLakehouse({
      ...pipelineFiles('p', { t: { sql: 'SELECT 7 AS n' } }),
      'Files/gold/t.csv': 'n\n1\n2\n',
      'T.csv': 'n\n',
    })
    expect(await counts(lake)).toEqual({ Files_gold_t: 2, T_csv: 0 })
    await expect(lake.query('FROM t')).rejects.toThrow('no table named t')
    await lake.run()
    lake.remove('pipelines')
    expect(await counts(lake)).toEqual({ t: 1, Files_gold_t: 2, T_csv: 0 })
    expect((await list(lake)).at(-1)).toMatchObject({ name: 'Files_gold_t', raw: true, layer: 'other' })
  })

  it('finds a Delta table at any depth', async () => {
    const lake = await openLakehouse(pipelineFiles('p', { t: { sql: 'SELECT 7 AS n' } }))
    await lake.run()
    mkdirSync(path.join(lake.root, 'copy/gold'), { recursive: true })
    renameSync(path.join(lake.root, 'Tables/t'), path.join(lake.root, 'copy/gold/kpis'))
    expect(await list(lake)).toMatchObject([{ name: 'kpis', layer: 'gold', rows: 1, version: 0 }])
    expect(await lake.tuples('FROM KPIS')).toEqual([[7]])
  })

  it('says where a limit stopped the search', async () => {
    const root = temporaryFolder({ 'a/b/c.csv': '', 'd.csv': '' })
    const skipped = async (depth: number, entries: number) =>
      foldersIn(await walk(root, { depth, entries })).flatMap((folder) => (folder.skipped ? folder.path : []))
    expect([await skipped(1, 9), await skipped(9, 1), await skipped(9, 9)]).toEqual([['a/b'], ['a'], []])
    const lake = await openLakehouse({ [`${'x/'.repeat(21)}a.csv`]: '' })
    expect(await lake.call('tables.notices', {})).toEqual([
      expect.stringContaining('more than 20 folders deep'),
    ])
  })
})

describe('a table of plain files', () => {
  it('is listed before it is counted, and keeps its rejected rows', async () => {
    const lake = await openLakehouse({ 'a.csv': 'zip,n\n007,1\n1,2,3\n010,2\n' })
    expect(await lake.call('tables.list', {})).toMatchObject([{ rows: null }])
    expect(await list(lake)).toMatchObject([{ rows: 2, rejectedRows: 1 }])
    expect(await lake.tuples('FROM a')).toEqual([
      ['007', 1],
      ['010', 2],
    ])
    const rejected = await lake.workspace.lakehouse.withDataset(
      { kind: 'rejected', table: 'a' },
      {},
      (connection, { sql }) => connection.tuples(sql),
    )
    expect(rejected).toEqual([['a.csv', 3n, '1,2,3', 'Expected 2 values, found 3.']])
  })

  it('feeds a pipeline, which follows its files', async () => {
    const lake = await openLakehouse({
      ...pipelineFiles('p', { total: { sql: 'SELECT sum(n)::BIGINT AS n FROM sales' } }),
      'sales/day=1/a.csv': 'n,m\n1,0\nbad\n',
    })
    expect((await lake.run()).steps[0]?.warnings).toEqual([expect.stringContaining('sales: 1 row rejected')])
    await lake.run()
    expect(await lake.versions()).toEqual({ total: 0 })
    for (const [file, n, total] of [
      ['day=2/a', 10, 11],
      ['day=1/a', 5, 15],
    ]) {
      lake.write({ [`sales/${file}.csv`]: `n,m\n${n},0\n` })
      await lake.run()
      expect(await lake.tuples('FROM total')).toEqual([[total]])
    }
  })
})
