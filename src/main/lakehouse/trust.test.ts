import { expect, it } from 'vitest'
import { chartSpecSchema } from '@shared/chart-spec'
import { temporaryFolder, writeFiles } from '../testing/fixtures'
import { createWorkspace, openLakehouse } from '../testing/lakehouse'

const sql = "SELECT 'a' AS kind, 7 AS n"
const spec = chartSpecSchema.parse({ title: 'Seven', type: 'bar', table: 'The query', x: 'kind', y: 'n' })
const chart = { 'charts/seven.yaml': JSON.stringify({ format: 1, ...spec, table: undefined, sql }) }
const pipeline = {
  'Files/a.csv': 'n\n1\n',
  'pipelines/p/pipeline.yaml': `format: 1
sources: { a: { files: Files/a.csv, columns: { n: { type: int } } } }
tables:
  one: { layer: gold }
  stepped: { layer: silver, from: a, steps: [{ op: custom_sql, sql: FROM previous }] }`,
  'pipelines/p/one.sql': 'SELECT 1 AS n',
}
const untrusted = { details: { code: 'untrusted' } }

it("draws a stranger's chart only once the folder is trusted, and until it is forgotten", async () => {
  const [root, dataFolder] = [temporaryFolder(chart), temporaryFolder()]
  const start = async () => {
    const workspace = await createWorkspace(dataFolder)
    await workspace.call('folder.open', { path: root })
    return workspace
  }
  const first = await start()
  await expect(first.call('chart.data', { spec, rows: { sql } })).rejects.toMatchObject(untrusted)
  await expect(first.call('chart.guess', { rows: { sql } })).rejects.toMatchObject(untrusted)
  await first.call('folder.trust', {})

  const second = await start()
  const draw = () => second.call('chart.data', { spec, rows: { sql } })
  expect(JSON.stringify(await draw())).toContain('7')
  await second.call('folder.forget', { path: root })
  await expect(draw()).rejects.toMatchObject(untrusted)
})

it("draws the user's own SQL in a folder that is not trusted", async () => {
  const lake = await openLakehouse(chart)
  const own = "SELECT 'a' AS kind, 8 AS n"
  await lake.call('savedCharts.save', { spec: { ...spec, title: 'Eight' }, sql: own })
  expect(JSON.stringify(await lake.call('chart.data', { spec, rows: { sql: own } }))).toContain('8')
})

it('trusts a folder that had no definitions when it was opened', async () => {
  const lake = await openLakehouse({ 'a.csv': 'n\n1\n' })
  writeFiles(lake.root, chart)
  expect(JSON.stringify(await lake.call('chart.data', { spec, rows: { sql } }))).toContain('7')
})

it("neither checks a stranger's SELECT nor opens their SQL steps, until the user runs the pipeline", async () => {
  const lake = await openLakehouse(pipeline)
  const { revision } = (await lake.call('definition.read', { pipeline: 'p', table: 'one' })) as {
    revision: string
  }
  const draft = {
    sql: 'SELECT 1 AS n',
    layer: 'gold',
    write: 'overwrite',
    keys: [],
    expectations: [],
  } as never
  const check = () =>
    lake.call('definition.check', { pipeline: 'p', table: 'one', draft, revision, unedited: true })
  const openSteps = () => lake.call('wrangler.open', { pipeline: 'p', name: 'stepped' })
  await expect(check()).rejects.toMatchObject(untrusted)
  await expect(openSteps()).rejects.toMatchObject(untrusted)

  await lake.run()
  expect(await check()).toMatchObject({ fault: null, columns: [{ name: 'n' }] })
  expect(await openSteps()).toMatchObject({ from: 'a' })
})
