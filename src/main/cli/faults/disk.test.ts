import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { startTarn, tarn } from '../../testing/command'
import { temporaryFolder, writeFiles } from '../../testing/fixtures'
import { pipelineFiles, readings } from '../../testing/readings-pipeline'
import { scratchFolders, serve } from './testing/processes'
import { history, litter, SensorLake } from './testing/sensor-lake'
import { canMount, smallDisk } from './testing/small-disk'

/** A lakehouse that has been run and has a new file since, with one of its folders on a disk of its own. */
async function lakeOnDisk(folder: string) {
  const root = temporaryFolder()
  const disk = smallDisk(path.join(root, folder))
  const lake = new SensorLake(root).addFile()
  const old = await lake.build()
  return { lake: lake.addFile(), disk, old }
}

describe.runIf(canMount)('a full disk', () => {
  it('is named whichever write to a table meets it, and leaves no litter', async () => {
    const { lake, disk, old } = await lakeOnDisk('Tables')
    const errors: string[] = []
    // With a block more each time, the failure moves from the data file to the commit, and on to later tables.
    for (let blocks = 0; ; blocks++) {
      disk.fill(blocks)
      const { code, stderr } = await tarn('run', lake.root)
      if (code === 0) break
      errors.push(...stderr.match(/(?<= {4}error: ).*/g)!)
      await lake.expectOldOrNew(old)
      expect(litter(lake.root)).toEqual(['Tables/.ballast'])
    }
    expect(errors.filter((error) => !/^The disk is full.*Free some space/.test(error))).toEqual([])
    expect(errors[0]).toContain('Tables/readings')
    expect(errors.length).toBeGreaterThan(2)
    expect(await lake.stored()).toEqual(lake.expected())
  })

  it.each([
    ['the history', '.tarn'],
    ['the whole folder', '.'],
  ])('under %s stops the run, and the next one succeeds', async (_, folder) => {
    const { lake, disk, old } = await lakeOnDisk(folder)
    disk.fill()
    expect(await tarn('run', lake.root)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('The disk is full'),
    })
    expect(await lake.stored()).toEqual(old)
    expect(await history(lake.root)).toMatchObject([{ status: 'succeeded' }])
    disk.free()
    await lake.expectCleanRun()
  })

  it('stops a compaction, whichever write meets it', async () => {
    const { lake, disk } = await lakeOnDisk('Tables')
    const rows = await lake.build()
    for (const blocks of [0, 1, 2]) {
      disk.fill(blocks)
      expect(await tarn('optimize', lake.root, 'even')).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('The disk is full'),
      })
      expect(litter(lake.root)).toEqual(['Tables/.ballast'])
    }
    expect(await lake.stored()).toEqual(rows)
  })

  it('does not stop the erase that frees it', async () => {
    const { lake, disk } = await lakeOnDisk('.')
    disk.fill()
    expect(await tarn('erase', lake.root, 'p', '--yes')).toMatchObject({ code: 0 })
    expect(Object.values(await lake.stored()).flat()).toEqual([])
  })

  it('under the scratch folder is named when a query spills', async () => {
    const { folder } = smallDisk()
    const root = temporaryFolder(
      pipelineFiles('p', {
        sorted: { sql: 'SELECT md5(range::VARCHAR) AS h FROM range(5000000) ORDER BY 1' },
      }),
    )
    const { stderr } = await startTarn(['run', root], { TMPDIR: folder, TARN_MEMORY_LIMIT: '100MB' }).ended
    expect(stderr).toContain('error: The disk for temporary files is full.')
    expect([litter(root), scratchFolders(folder)]).toEqual([[], []])
  })

  it('under the scratch folder is named when a file is unpacked', async () => {
    const { folder } = smallDisk()
    const lake = new SensorLake().addFile()
    const old = await lake.build()
    const rows = 's1,2024-03-01 00:00:00,1\n'.repeat(200_000)
    writeFiles(lake.root, { 'Files/packed.csv.gz': gzipSync(readings() + rows) })
    const { stderr } = await startTarn(['run', lake.root], { TMPDIR: folder }).ended
    expect(stderr).toMatch(/error: The disk is full.*temporary files/)
    expect(await lake.stored()).toEqual(old)
    expect([litter(lake.root), scratchFolders(folder)]).toEqual([[], []])
  })
})

describe.runIf(canMount)('a read-only disk', () => {
  it.each([
    ['the whole folder', '.', 'is read-only, so its tables cannot be changed'],
    ['the tables', 'Tables', /Tables\/readings.* is read-only/],
  ])('under %s can be browsed, and refuses a run', async (_, folder, message) => {
    const { lake, disk, old } = await lakeOnDisk(folder)
    disk.remount('ro')
    expect(await tarn('run', lake.root)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) })
    expect(await tarn('query', lake.root, 'SELECT count(*) AS n FROM readings', '--format', 'csv')).toEqual({
      code: 0,
      stdout: 'n\n20\n',
      stderr: '',
    })
    expect((await history(lake.root)).at(-1)).toMatchObject({ status: 'succeeded' })
    expect(await lake.stored()).toEqual(old)
    disk.remount('rw')
    await lake.expectCleanRun()
  })
})

describe('the memory limit', () => {
  // One list cannot spill to disk.
  const greedy = (rows: number) => `SELECT len(list(range::VARCHAR)) AS n FROM range(${rows})`
  const env = { TARN_MEMORY_LIMIT: '64MiB' }
  const message = 'This needs more memory than the limit of 64.0 MiB.'

  it('fails a step, whose table stays as it was', async () => {
    const root = temporaryFolder(pipelineFiles('p', { t: { sql: greedy(7) } }))
    expect(await startTarn(['run', root], env).ended).toMatchObject({ code: 0 })
    writeFiles(root, { 'pipelines/p/t.sql': greedy(50_000_000) })
    const { code, stderr } = await startTarn(['run', root], env).ended
    expect(code).toBe(1)
    expect(stderr).toContain(`pipelines/p/t.sql: ${message}`)
    expect(stderr).toContain('TARN_MEMORY_LIMIT')
    expect((await tarn('query', root, 'FROM t', '--format', 'csv')).stdout).toBe('n\n7\n')
    expect(litter(root)).toEqual([])
  })

  it('fails a query, and the app carries on', async () => {
    const { ask } = await serve(new SensorLake().addFile().root, env)
    expect(await ask('sql.run', { id: 'a', sql: greedy(50_000_000) })).toMatchObject({
      ok: false,
      problem: { message },
    })
    expect(await ask('runs.start')).toMatchObject({ value: [{ status: 'succeeded' }] })
  })

  it('must be a size', async () => {
    const { stderr } = await startTarn(['tables', temporaryFolder()], { TARN_MEMORY_LIMIT: 'lots' }).ended
    expect(stderr).toContain('TARN_MEMORY_LIMIT is lots, which is not a size.')
  })
})
