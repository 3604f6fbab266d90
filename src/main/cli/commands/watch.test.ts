import { appendFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { startTarn, tarn } from '../../testing/command'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'
import { pipelineFiles, readings, readingsPipeline } from '../../testing/readings-pipeline'

const row = (value: number) => `a,2026-01-01 00:00:00,${value}`
/** Shorter than the poll, so that only the watcher can have caused a run. */
const soon = (check: () => Promise<void>) => vi.waitFor(check, { timeout: 60_000, interval: 200 })

describe('tarn watch', () => {
  it('loads files as they change, runs what follows, and resumes after a kill', async () => {
    const lake = await openLakehouse({
      ...readingsPipeline({ clean: { sql: 'SELECT value FROM readings' } }),
      ...pipelineFiles(
        'q',
        { total: { sql: 'SELECT sum(value) AS n FROM clean' } },
        { trigger: { after: 'p' } },
      ),
      'Files/1.csv': readings(row(1)),
    })
    const totalBecomes = (sum: number) =>
      soon(async () => expect(await lake.tuples('FROM total')).toEqual([[sum]]))
    const append = (text: string) => appendFileSync(path.join(lake.root, 'Files/1.csv'), text)

    const first = startTarn(['watch', lake.root])
    await totalBecomes(1)
    lake.write({ 'Files/new/2.csv': readings(row(10)) })
    await totalBecomes(11)
    first.child.kill('SIGKILL')
    await first.ended

    append(`${row(100)}\n`)
    const second = startTarn(['watch', lake.root])
    await totalBecomes(111)
    append(`${row(1000)}\n`)
    await totalBecomes(1111)
    second.child.kill('SIGTERM')
    const { code, stdout, stderr } = await second.ended
    expect(code).toBe(0)
    expect(stdout).toContain(' p continuous succeeded\n')
    expect(stderr).toContain('q: After p succeeds.')
  })

  it('runs each time of a schedule once, however many processes watch', async () => {
    const lake = await openLakehouse(
      pipelineFiles('p', { t: { sql: 'SELECT 1 AS n' } }, { trigger: { cron: '* * * * * *' } }),
    )
    const watchers = [startTarn(['watch', lake.root]), startTarn(['watch', lake.root])]
    for (const { printed } of watchers) await printed('stderr', 'p: Every second.')
    await soon(async () => expect((await lake.call('runs.list', {})).length).toBeGreaterThan(3))
    const seconds = (await lake.call('runs.list', {})).map(({ startedAt }) => startedAt.slice(0, 19))
    expect(seconds).toEqual([...new Set(seconds)])
  })

  it('reports a pipeline that is invalid, and keeps watching for its repair', async () => {
    const lake = await openLakehouse(pipelineFiles('p', { t: { sql: 'SELEC 1 AS n' } }))
    const { printed } = startTarn(['watch', lake.root])
    await printed('stderr', 'error: p failed. pipelines/p/t.sql:1')
    lake.write({ 'pipelines/p/t.sql': 'SELECT 1 AS n' })
    expect(await printed('stdout', 'succeeded')).toContain(' p continuous ')
  })

  it('refuses a folder with no pipelines', async () => {
    expect(await tarn('watch', temporaryFolder())).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no pipelines'),
    })
  })
})
