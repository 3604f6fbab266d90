import { readdirSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { startTarn, tarn } from '../../testing/command'
import { writeFiles } from '../../testing/fixtures'
import { ENDLESS, hasSignals, serve, whenWritingEndless } from './testing/processes'
import { history, litter, SensorLake, TABLES } from './testing/sensor-lake'

describe('the app and the command line on one folder', () => {
  it('take turns, and lose no commit', async () => {
    const lake = new SensorLake().addFile()
    const { ask } = await serve(lake.root)
    let runs = 0
    let hasEnded = false
    const commands = Promise.all([1, 2].map(() => tarn('run', lake.root, '--full')))
    void commands.then(() => (hasEnded = true))
    while (!hasEnded) {
      expect(await ask('runs.start', { full: true })).toMatchObject({ value: [{ status: 'succeeded' }] })
      runs++
    }
    expect(await commands).toMatchObject([{ code: 0 }, { code: 0 }])

    const recorded = (await history(lake.root)).reverse()
    const versions = [...Array(runs + 2).keys()]
    expect(recorded.map(({ steps }) => steps.map(({ version }) => version))).toEqual(
      versions.map((version) => TABLES.map(() => version)),
    )
    expect(
      readdirSync(path.join(lake.root, 'Tables/daily/_delta_log')).filter((name) => name.endsWith('.json')),
    ).toHaveLength(versions.length)
    expect(await lake.stored()).toEqual(lake.expected())
    expect(litter(lake.root)).toEqual([])
  })

  it("wait out a stream's batches", async () => {
    const lake = new SensorLake().addFile()
    const stream = startTarn(['watch', lake.root])
    await stream.printed('stdout', 'continuous succeeded')
    for (const command of ['run', 'optimize', 'run', 'vacuum']) {
      lake.addFile()
      expect(await tarn(command, lake.root)).toMatchObject({ code: 0 })
    }
    await vi.waitFor(async () => expect(await lake.stored()).toEqual(lake.expected()), {
      timeout: 60_000,
      interval: 300,
    })
    expect((await history(lake.root)).filter(({ status }) => status === 'failed')).toEqual([])
  })

  it.runIf(hasSignals)('names a holder that takes long, and needs no help once it is dead', async () => {
    const lake = new SensorLake().addFile()
    writeFiles(lake.root, ENDLESS)
    const server = await serve(lake.root)
    const writing = whenWritingEndless(lake.root)
    server.ask('runs.start', { pipelines: ['slow'] }).catch(() => null)
    await writing
    // Paused, so that it holds the folder without using the processor.
    server.child.kill('SIGSTOP')
    const refused = await tarn('run', lake.root, 'p')
    const meanwhile = await history(lake.root)
    server.child.kill('SIGKILL')
    expect(refused).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`being written by a Tarn window (process ${server.child.pid})`),
    })
    expect(meanwhile).toMatchObject([{ pipeline: 'slow', status: 'running' }])

    expect(await tarn('run', lake.root, 'p')).toMatchObject({ code: 0 })
    expect(await history(lake.root)).toMatchObject([{ status: 'succeeded' }, { status: 'interrupted' }])
    expect(await lake.stored()).toEqual(lake.expected())
  })

  it('can cancel a run that is waiting for the other', async () => {
    const lake = new SensorLake().addFile()
    writeFiles(lake.root, ENDLESS)
    const { ask } = await serve(lake.root)
    const writing = whenWritingEndless(lake.root)
    startTarn(['run', lake.root, 'slow'])
    await writing
    let reply: unknown
    void ask('runs.start', { pipelines: ['p'] }).then((answer) => (reply = answer))
    while (!reply) await ask('runs.cancel')
    expect(reply).toMatchObject({ ok: false, problem: { code: 'cancelled' } })
  })
})
