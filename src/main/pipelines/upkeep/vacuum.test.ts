import { randomUUID } from 'node:crypto'
import { cpSync, existsSync, mkdirSync, renameSync, statSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openLakehouse, type TestLakehouse } from '../../testing/lakehouse'
import { rowsInLog } from '../../testing/plain-delta'
import { readings, readingsPipeline } from '../../testing/readings-pipeline'

const ownName = () => `tarn-${randomUUID()}.parquet`
const rejects = (lake: TestLakehouse) =>
  (lake.listing() as string[])
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.includes('/_tarn/'))

function passDays(days: number) {
  const now = Date.now
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now() + days * 86_400_000)
  onTestFinished(() => clock.mockRestore())
  return () => clock.mockRestore()
}

async function loaded() {
  const lake = await openLakehouse({
    ...readingsPipeline({ parted: { sql: 'SELECT sensor, value FROM readings', partition_by: ['sensor'] } }),
    'Files/a.csv': readings('a/b,2024-01-01,1', 'a/b,2024-01-02,2', 'a/b,never,3'),
  })
  await lake.run()
  const first = [
    ...(await lake.dataFiles('parted')).map((uri) => `Tables/parted/${decodeURIComponent(uri)}`),
    ...rejects(lake),
    ...(await lake.dataFiles('readings')).map((uri) => `Tables/readings/${uri}`),
  ]
  const correct = async () => {
    lake.write({ 'Files/a.csv': readings('a/b,2024-01-01,10', 'a/b,2024-01-02,20', 'a/b,later,30') })
    await lake.run()
  }
  const vacuum = async (dryRun = false, table?: string) =>
    (await lake.call('upkeep.vacuum', { table, dryRun })).flatMap(
      ({ result, error }) => result?.files ?? error!.message,
    )
  return { lake, first, correct, vacuum }
}

test('vacuum deletes replaced files and their rejected rows after seven days, and a dry run only lists them', async () => {
  const { lake, first, correct, vacuum } = await loaded()
  await correct()
  const before = lake.listing()
  const back = passDays(6.9)
  expect(await vacuum()).toEqual([])
  back()
  passDays(7.1)
  expect(await vacuum(true)).toEqual(first)
  expect(lake.listing()).toEqual(before)

  expect(await vacuum()).toEqual(first)
  expect(lake.listing()).toEqual(before.filter((file) => !first.includes(String(file).replaceAll('\\', '/'))))
  expect(await rowsInLog(lake, 'parted', 'value')).toEqual([10, 20])
  expect(rejects(lake)).toHaveLength(1)
  const { versions } = await lake.call('versions.list', { name: 'readings', limit: 2 })
  expect(versions.map(({ unavailable }) => unavailable)).toEqual([null, expect.stringContaining('vacuumed')])
  expect((await lake.run()).steps.map(({ action }) => action)).toEqual(['unchanged', 'unchanged'])
})

test('retention counts from when a file left the table, also across a checkpoint', async () => {
  const { lake, correct, vacuum } = await loaded()
  passDays(20)
  await correct()
  expect(await vacuum()).toEqual([])
  await lake.call('upkeep.optimize', {})
  expect(await vacuum()).toEqual([])
  expect(await lake.tuples('SELECT value FROM readings AT (VERSION => 0)')).toEqual([[1], [2]])
})

test("vacuum clears what a crashed run left, and nothing that is not the table's own", async () => {
  const { lake, vacuum } = await loaded()
  const inLake = (file: string) => path.join(lake.root, file)
  const orphans = [
    `Tables/parted/sensor=x/${ownName()}`,
    `Tables/readings/_delta_log/.${randomUUID()}.tmp`,
    `Tables/readings/_tarn/rejected-${randomUUID()}.parquet`,
    `Tables/readings/${ownName()}`,
  ]
  const raw = `Files/old/${ownName()}`
  const strangers = [
    'notes.txt',
    'part-0.parquet',
    'tarn-mine.parquet',
    `backup/${ownName()}`,
    '_tarn/mine.parquet',
  ]
    .concat(`a=1/${ownName()}`, 'a=1/_delta_log/x')
    .map((file) => `Tables/readings/${file}`)
  lake.write(Object.fromEntries([...orphans, ...strangers, raw].map((file) => [file, 'x'])))
  symlinkSync(inLake('Files/old'), inLake('Tables/parted/sensor=link'))
  symlinkSync(inLake(raw), inLake(`Tables/readings/${ownName()}`))
  cpSync(inLake('Tables/readings'), inLake('Tables/backup'), { recursive: true })
  expect(await vacuum()).toEqual([])

  passDays(8)
  const before = lake.listing().length
  expect(await vacuum()).toEqual(orphans)
  expect(lake.listing()).toHaveLength(before - orphans.length)
  await expect(vacuum(false, 'backup')).rejects.toThrow('No pipeline of this folder wrote backup')
  await expect(vacuum(false, 'nothing')).rejects.toThrow('There is no table named nothing')
})

test('a table that is linked or has a damaged log is reported and left, and the others are vacuumed', async () => {
  const { lake, first, correct, vacuum } = await loaded()
  await correct()
  mkdirSync(path.join(lake.root, 'elsewhere'))
  renameSync(path.join(lake.root, 'Tables/parted'), path.join(lake.root, 'elsewhere/parted'))
  symlinkSync(path.join(lake.root, 'elsewhere/parted'), path.join(lake.root, 'Tables/parted'))
  passDays(8)
  expect(await vacuum(true)).toEqual([expect.stringContaining('through a link'), ...first.slice(1)])

  lake.write({ 'Tables/readings/_delta_log/00000000000000000000.json': '{"add' })
  expect((await vacuum())[1]).toContain('The Delta log is damaged')
  expect(first.filter((file) => existsSync(path.join(lake.root, file)))).toEqual(first)
})

test("the retention is the pipeline's own, unless the request gives one", async () => {
  const { lake, first, correct, vacuum } = await loaded()
  const [{ name }] = (await lake.call('pipelines.list', {})) as unknown as [{ name: string }]
  await lake.call('upkeep.configure', { pipelines: [name], settings: { retain: '60d' } })
  await correct()
  const firstBytes = first.reduce((sum, file) => sum + statSync(path.join(lake.root, file)).size, 0)
  const space = await lake.call('upkeep.space', {})
  expect(space.reduce((sum, { result }) => sum + result!.oldBytes, 0)).toBe(firstBytes)

  passDays(45)
  await lake.call('upkeep.optimize', {})
  expect(await vacuum()).toEqual([])
  const outcomes = await lake.call('upkeep.vacuum', { dryRun: false, retain: '0s' })
  expect(outcomes.flatMap(({ result }) => result!.files)).toEqual(first)
  expect(await rowsInLog(lake, 'parted', 'value')).toEqual([10, 20])
})

test('an automatic vacuum deletes what earlier runs left, but not what the tables below must still read', async () => {
  const { lake, first, correct } = await loaded()
  const [{ name }] = (await lake.call('pipelines.list', {})) as unknown as [{ name: string }]
  await lake.call('upkeep.configure', { pipelines: [name], settings: { retain: '0s', automatic: true } })
  const remaining = () => first.filter((file) => existsSync(path.join(lake.root, file)))
  const back = passDays(1)
  await correct()
  expect(remaining()).toEqual(first)
  back()
  passDays(2)
  lake.write({ 'Files/b.csv': readings('c,2024-01-03,5') })
  await lake.run()
  expect(remaining()).toEqual([])
  expect((await rowsInLog(lake, 'parted', 'value')).sort()).toEqual([10, 20, 5])
})
