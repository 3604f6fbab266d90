import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import Sqlite from 'better-sqlite3'
import { describe, expect, it } from 'vitest'
import type { Run } from '@shared/contract/runs'
import { temporaryFolder } from '../testing/fixtures'
import { openLakehouse, type TestLakehouse } from '../testing/lakehouse'
import { HistoryWriter } from './history-writer'

const PAGE_BYTES = 4096
const fileOf = ({ root }: TestLakehouse) => path.join(root, '.tarn/history.sqlite')

/** Its one run is manual, and keeps a row that broke an expectation. */
async function lakeWithRun() {
  const lake = await openLakehouse({
    'pipelines/p/pipeline.yaml':
      'format: 1\ntables:\n  t:\n    layer: gold\n    expectations: [{ name: positive, check: n > 0 }]\n',
    'pipelines/p/t.sql': 'SELECT range AS n FROM range(7)',
  })
  return { lake, run: await lake.run() }
}

function setAsideFiles({ root }: TestLakehouse) {
  const folders = readdirSync(path.join(root, '.tarn')).filter((name) => name.startsWith('damaged-history-'))
  expect(folders).toHaveLength(1)
  const folder = path.join(root, '.tarn', folders[0]!)
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name))]))
}

/** Adds finished runs of the pipeline, much faster than running it would. */
function addRuns(lake: TestLakehouse, count: number, { trigger, status }: Pick<Run, 'trigger' | 'status'>) {
  const sqlite = new Sqlite(fileOf(lake))
  const insert = sqlite.prepare(
    "INSERT INTO runs VALUES (NULL, 'p', ?, ?, 0, '2024-01-01T00:00:00.000Z', 5, NULL)",
  )
  sqlite.transaction(() => Array.from({ length: count }, () => insert.run(trigger, status)))()
  sqlite.close()
}

describe('retention', () => {
  it('lets a stream push out only its own oldest successes, with their violations', async () => {
    const { lake, run } = await lakeWithRun()
    addRuns(lake, 8, { trigger: 'continuous', status: 'failed' })
    addRuns(lake, 1001, { trigger: 'continuous', status: 'succeeded' })
    lake.write(
      Object.fromEntries([9, 10, 11, 12].map((id) => [`.tarn/violations/${id}/t.positive.parquet`, ''])),
    )
    const writer = await HistoryWriter.open(lake.root)
    writer.save({ ...run, id: 1011, trigger: 'continuous' })
    writer.close()

    const ids = async (filter: object) => (await lake.call('runs.list', filter)).map(({ id }) => id)
    expect((await ids({})).slice(-11)).toEqual([13, 12, 9, 8, 7, 6, 5, 4, 3, 2, 1])
    expect(readdirSync(path.join(lake.root, '.tarn/violations')).sort()).toEqual(['1', '12', '9'])
    expect(await lake.call('runs.groups', {})).toMatchObject([
      { trigger: 'continuous', succeeded: 1000, failed: 8 },
    ])
    expect(await ids({ fold: true })).toEqual([9, 8, 7, 6, 5, 1])
    expect(await ids({ trigger: 'manual' })).toEqual([1])
  })
})

describe('a damaged history', () => {
  const damages: Record<string, (bytes: Buffer) => Buffer> = {
    garbage: () => Buffer.from('not a database\n'.repeat(100)),
    truncated: (bytes) => bytes.subarray(0, 2.5 * PAGE_BYTES),
    'pages behind a sound header': (bytes) => bytes.fill(0xab, PAGE_BYTES),
    'a spoilt value': (bytes) => Buffer.from(bytes.toString('latin1').replaceAll('[{"', '[}"'), 'latin1'),
  }

  it.each(Object.entries(damages))(
    'is left alone by browsing, and set aside by a run: %s',
    async (_, damage) => {
      const { lake } = await lakeWithRun()
      const bytes = damage(readFileSync(fileOf(lake)))
      writeFileSync(fileOf(lake), bytes)
      const before = lake.listing()
      expect(await lake.call('runs.list', {})).toEqual([])
      expect(await lake.call('runs.notices', {})).toEqual([expect.stringContaining('is damaged')])
      expect(await lake.builtTables()).toMatchObject([{ rows: 7 }])
      expect(lake.listing()).toEqual(before)

      await lake.run()
      expect(setAsideFiles(lake)).toEqual({ 'history.sqlite': bytes })
      expect(await lake.call('runs.list', {})).toMatchObject([{ status: 'succeeded' }])
      expect(await lake.call('runs.notices', {})).toEqual([
        expect.stringContaining('was set aside in .tarn/'),
      ])
      expect(readdirSync(path.join(lake.root, '.tarn/violations'))).toEqual([])
    },
  )

  it('takes its journal along', async () => {
    const { lake } = await lakeWithRun()
    const [file, journal] = ['spoilt file', 'spoilt journal'].map((text) => Buffer.from(text.repeat(99)))
    writeFileSync(fileOf(lake), file!)
    writeFileSync(`${fileOf(lake)}-journal`, journal!)
    await lake.run()
    expect(setAsideFiles(lake)).toEqual({ 'history.sqlite': file, 'history.sqlite-journal': journal })
  })

  it('keeps the run during which the damage appears', async () => {
    const { lake, run } = await lakeWithRun()
    const writer = await HistoryWriter.open(lake.root)
    writeFileSync(fileOf(lake), 'x'.repeat(9000))
    writer.save(run)
    writer.close()
    expect(String(setAsideFiles(lake)['history.sqlite'])).toBe('x'.repeat(9000))
    expect(await lake.call('runs.list', {})).toEqual([run])
  })

  it('is not what a crash in the middle of a write leaves', async () => {
    const { lake, run } = await lakeWithRun()
    const sqlite = new Sqlite(fileOf(lake))
    // A tiny cache makes SQLite write to the file before it commits.
    sqlite.exec(
      "PRAGMA cache_size = 1; BEGIN; UPDATE steps SET sql = hex(zeroblob(200000)), status = 'failed'",
    )
    const root = temporaryFolder()
    cpSync(lake.root, root, { recursive: true })
    sqlite.close()

    const crashed = await openLakehouse({}, root)
    expect(await crashed.call('runs.list', {})).toEqual([run])
    expect(crashed.listing()).toContain(path.join('.tarn', 'history.sqlite-journal'))
    await crashed.run()
    expect(await crashed.call('runs.list', {})).toHaveLength(2)
    expect(await crashed.call('runs.notices', {})).toEqual([])
  })
})
