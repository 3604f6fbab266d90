import { describe, expect, it } from 'vitest'
import { startTarn, tarn } from '../../testing/command'
import { temporaryFolder, writeFiles } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'
import { ENDLESS, hasSignals, scratchFolders, serve, whenWritingEndless } from './testing/processes'
import { history, litter } from './testing/sensor-lake'

/** A table of one row, whose next run will write without end. */
async function aboutToRunForever() {
  const lake = await openLakehouse({ ...ENDLESS, 'pipelines/slow/endless.sql': 'SELECT 7::BIGINT AS n' })
  await lake.run()
  await lake.workspace.close()
  const { root } = lake
  writeFiles(root, ENDLESS)
  return { root, env: { TMPDIR: temporaryFolder() }, writing: whenWritingEndless(root) }
}

async function expectCancelled(root: string) {
  expect(await history(root)).toMatchObject([{ status: 'cancelled' }, { status: 'succeeded' }])
  expect((await tarn('query', root, 'FROM endless', '--format', 'csv')).stdout).toBe('n\n7\n')
  expect(litter(root)).toEqual([])
}

describe('a run that is writing a table', () => {
  it('leaves it as it was on Cancel', async () => {
    const { root, writing } = await aboutToRunForever()
    const { ask } = await serve(root)
    const run = ask('runs.start')
    await writing
    await ask('runs.cancel')
    expect(await run).toMatchObject({ value: [{ status: 'cancelled' }] })
    await expectCancelled(root)
  })

  it.runIf(hasSignals).each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
    'leaves it as it was on %s',
    async (signal) => {
      const { root, env, writing } = await aboutToRunForever()
      const { child, ended } = startTarn(['run', root], env)
      await writing
      child.kill(signal)
      expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('Cancelled') })
      await expectCancelled(root)
      expect(scratchFolders(env.TMPDIR)).toEqual([])
    },
  )

  it.runIf(hasSignals)('leaves it as it was when the server is stopped', async () => {
    const { root, env, writing } = await aboutToRunForever()
    const { ask, child, ended } = await serve(root, env)
    ask('runs.start').catch(() => null)
    await writing
    child.kill('SIGTERM')
    expect(await ended).toMatchObject({ code: 0 })
    await expectCancelled(root)
    expect(scratchFolders(env.TMPDIR)).toEqual([])
  })
})

it.runIf(hasSignals)("a start clears a killed process's scratch folder, and no other", async () => {
  const env = { TMPDIR: temporaryFolder() }
  const root = temporaryFolder()
  const [living, killed] = await Promise.all([serve(root, env), serve(root, env)])
  killed.child.kill('SIGKILL')
  await killed.ended
  expect(scratchFolders(env.TMPDIR)).toHaveLength(2)
  await startTarn(['tables', root], env).ended
  expect(scratchFolders(env.TMPDIR)).toEqual([expect.stringContaining(`-${living.child.pid}-`)])
})
