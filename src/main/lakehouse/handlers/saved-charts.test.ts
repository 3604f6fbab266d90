import { expect, it } from 'vitest'
import { openLakehouse } from '../../testing/lakehouse'
import { hasFolderPermissions, whileReadOnly } from '../../testing/read-only'

const spec = { title: '../Rides / day', type: 'bar' as const, table: 'rides', x: 'day', y: [{ column: 'n' }] }
const FILE = 'format: 1\n# Mine\ntitle: A\ntable: t\nx: a\ny: b # the measure\nseries: c\n'

it('saves under a name from the title, and never over another chart', async () => {
  const lake = await openLakehouse()
  await lake.call('savedCharts.save', { spec })
  await lake.call('savedCharts.save', { spec })
  expect(await lake.call('savedCharts.list', {})).toEqual([
    { name: 'rides-day', file: 'charts/rides-day.yaml', content: { spec } },
    { name: 'rides-day-2', file: 'charts/rides-day-2.yaml', content: { spec } },
  ])
  await lake.call('savedCharts.delete', { name: 'rides-day' })
  expect(await lake.call('savedCharts.list', {})).toMatchObject([{ name: 'rides-day-2' }])
})

it("keeps a result's SQL, and draws from it", async () => {
  const lake = await openLakehouse()
  await lake.call('savedCharts.save', { spec, sql: "SELECT 'Mon' AS day,\n  unnest([2, 3]) AS n" })
  const { content } = (await lake.call('savedCharts.list', {}))[0]!
  if ('error' in content) throw new Error(content.error.message)
  const { points } = await lake.call('chart.data', { spec: content.spec, rows: { sql: content.sql! } })
  expect(points).toMatchObject([{ x: 'Mon', cells: ['5'] }])
})

it('keeps comments through an edit', async () => {
  const lake = await openLakehouse({ 'charts/a.yaml': FILE })
  await lake.call('savedCharts.save', { name: 'a', spec: { title: 'B', table: 't', x: 'a', y: 'b' } })
  expect(lake.read('charts/a.yaml')).toBe('format: 1\n# Mine\ntitle: B\ntable: t\nx: a\ny: b # the measure\n')
})

it('gives the reason for each broken file, and still lists the rest', async () => {
  const lake = await openLakehouse({
    'charts/a.yaml': `${FILE}colour: red\n`,
    'charts/b.yaml': 'format: 2\n',
    'charts/c.yaml': `${FILE}sql: SELECT 1\n`,
    'charts/d.yaml': `${FILE}type: band\n`,
    'charts/e.yaml': FILE,
  })
  const error = (text: string, line: number) => ({ error: { message: expect.stringContaining(text), line } })
  expect((await lake.call('savedCharts.list', {})).map(({ content }) => content)).toMatchObject([
    error('"colour"', 8),
    error('newer version', 1),
    error('cannot also have a table', 8),
    error('two y columns', 6),
    { spec: { title: 'A' } },
  ])
  await expect(lake.call('savedCharts.save', { name: 'b', spec })).rejects.toThrow('newer version')
})

it.runIf(hasFolderPermissions)('says that a folder is read-only', async () => {
  const lake = await openLakehouse()
  const saving = whileReadOnly(lake.root, () => lake.call('savedCharts.save', { spec }))
  await expect(saving).rejects.toThrow('read-only')
})
