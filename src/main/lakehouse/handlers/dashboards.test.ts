import { readdirSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import type { DashboardEntry } from '@shared/contract/dashboards'
import type { Dashboard } from '@shared/dashboard/dashboard-schema'
import { openLakehouse, resources } from '../../testing/lakehouse'
import { hasFolderPermissions, whileReadOnly } from '../../testing/read-only'

const dashboardOf = ({ content }: DashboardEntry) => (content as { dashboard: Dashboard }).dashboard
const text = { title: 'Note' }

it('makes a file named after the title, never over another, and deletes it', async () => {
  const lake = await openLakehouse()
  const dashboard = { title: '../Sales: 2024', tiles: [{ text, at: { x: 0, y: 0, width: 12, height: 1 } }] }
  await lake.call('dashboards.create', { dashboard })
  await lake.call('dashboards.create', { dashboard })
  expect(lake.read('dashboards/sales-2024.yaml')).toBe(
    'format: 1\ntitle: "../Sales: 2024"\ntiles:\n  - at: {x: 0, y: 0, width: 12, height: 1}\n    text: {title: Note}\n',
  )
  await lake.call('dashboards.delete', { name: 'sales-2024' })
  expect(await lake.call('dashboards.list', {})).toMatchObject([
    { name: 'sales-2024-2', content: { dashboard } },
  ])
  await expect(lake.call('dashboards.delete', { name: '../pipelines/x' })).rejects.toThrow(
    'named after its file',
  )
})

it.runIf(hasFolderPermissions)('says that a read-only folder cannot hold a dashboard', async () => {
  const lake = await openLakehouse()
  const creating = whileReadOnly(lake.root, () =>
    lake.call('dashboards.create', { dashboard: { title: 'A' } }),
  )
  await expect(creating).rejects.toThrow('read-only')
})

it('keeps comments and spelling through an edit, and refuses to overwrite an edit made elsewhere', async () => {
  const written = `# For the board
format: 1
title: Sales
filters: [region]
tiles:
  - chart: {title: A, table: t, x: day, y: &money amount}
  # Checked by finance
  - chart:
      title: B # in euros
      table: t
      x: shop
      y: *money
`
  const lake = await openLakehouse({ 'dashboards/sales.yaml': written })
  const [entry] = await lake.call('dashboards.list', {})
  const before = dashboardOf(entry!)
  const dashboard = { ...before, tiles: [{ ...before.tiles[1], at: { x: 6, y: 0, width: 6, height: 7 } }] }
  const saved = await lake.call('dashboards.save', { name: 'sales', revision: entry!.revision, dashboard })
  expect(dashboardOf(saved)).toEqual(dashboard)
  expect(lake.read('dashboards/sales.yaml')).toBe(`# For the board
format: 1
title: Sales
filters: [region]
tiles:
  # Checked by finance
  - chart:
      title: B # in euros
      table: t
      x: shop
      y: amount
    at: {x: 6, y: 0, width: 6, height: 7}
`)

  lake.write({ 'dashboards/sales.yaml': written })
  for (const revision of [saved.revision, null])
    await expect(lake.call('dashboards.save', { name: 'sales', revision, dashboard })).rejects.toThrow(
      'changed outside',
    )
  expect(lake.read('dashboards/sales.yaml')).toBe(written)
})

it('names the line of a fault, holds no SQL, and leaves a newer format alone', async () => {
  const tile = (settings: string) => `format: 1\ntitle: T\ntiles:\n  - text: {title: Fine}\n  - ${settings}\n`
  const lake = await openLakehouse({
    'dashboards/a.yaml': 'format: 2\ntitle: A\n',
    'dashboards/b.yaml': tile('chart: {title: C, table: t, x: a, y: b, sql: SELECT 1}'),
    'dashboards/c.yaml': tile('{text: {title: Wide}, at: {x: 8, y: 0, width: 6, height: 2}}'),
    'dashboards/d.yaml': tile('{time: day}'),
    'dashboards/e.yaml': 'format: 1\ntitle: E\ntime_zone: Mars/Olympus\n',
  })
  const fault = (line: number, words: string) => ({
    content: { error: { line, message: expect.stringContaining(words) } },
  })
  expect(await lake.call('dashboards.list', {})).toMatchObject([
    fault(1, 'newer version'),
    fault(5, 'Unknown setting "sql"'),
    fault(5, '12 columns'),
    fault(5, 'exactly one of'),
    fault(3, 'Name a time zone'),
  ])
  await expect(
    lake.call('dashboards.save', { name: 'a', revision: '', dashboard: { title: 'A' } }),
  ).rejects.toThrow('newer version')
})

it("makes a dashboard of a pipeline's charts without writing, until it is edited", async () => {
  const chart = (title: string, more: string) => `  - {title: ${title}, table: t, x: day, y: n, ${more}}\n`
  const lake = await openLakehouse({
    'pipelines/old/pipeline.yaml': `format: 1\ntitle: Old one\ncharts:\n${chart('One', 'picker: city')}${chart('All', 'series: city')}`,
  })
  const listing = lake.listing()
  const [entry] = await lake.call('dashboards.list', {})
  expect(entry).toMatchObject({ name: 'old', revision: null })
  expect(dashboardOf(entry!)).toMatchObject({
    title: 'Old one',
    filters: [{ column: 'city', single: true }],
    tiles: [
      { chart: { title: 'One' }, ignore: undefined },
      { chart: { title: 'All' }, ignore: ['city'] },
    ],
  })
  expect(lake.listing()).toEqual(listing)

  expect((await lake.call('dashboards.create', { dashboard: { title: 'Old' } })).name).toBe('old-2')
  await lake.call('dashboards.save', {
    name: 'old',
    revision: null,
    dashboard: { ...dashboardOf(entry!), title: 'Mine' },
  })
  await lake.call('pipelines.rename', { pipeline: 'old', name: 'new', title: '' })
  expect((await lake.call('dashboards.list', {})).map((other) => dashboardOf(other).title)).toEqual([
    'Mine',
    'Old',
  ])
})

it("adds each template's dashboard under its name, but not over the user's own", async () => {
  const lake = await openLakehouse({ 'dashboards/iot.yaml': 'format: 1\ntitle: Mine\n' })
  const templates = readdirSync(path.join(resources, 'templates'))
  for (const template of templates) await lake.call('templates.add', { template })
  expect(readdirSync(path.join(lake.root, 'dashboards'))).toEqual(templates.map((name) => `${name}.yaml`))
  expect(lake.read('dashboards/iot.yaml')).toContain('Mine')
  expect(readdirSync(path.join(lake.root, 'pipelines/stocks'))).not.toContain('dashboard.yaml')
})
