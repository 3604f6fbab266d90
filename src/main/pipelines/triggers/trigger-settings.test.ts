import { describe, expect, it, vi } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { createWorkspace, openLakehouse } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'
import { previewTrigger } from './describe-trigger'

const YAML = 'pipelines/p/pipeline.yaml'
const one = { one: { sql: 'SELECT 1 AS n' } }
const endless = { slow: { sql: 'SELECT sum(hash(range)) AS n FROM range(1000000000000)' }, ...one }

describe('the settings in pipeline.yaml', () => {
  it.each([
    ['trigger: hourly', 'Write continuous, or one of'],
    ['trigger: { every: 5m, after: q }', 'trigger'],
    ['trigger: { every: 0s }', 'such as 15m'],
    ['trigger: { cron: 61 * * * * }', 'is not a cron expression'],
    ["trigger: { cron: '2030-01-01T00:00:00' }", 'is not a cron expression'],
    ['trigger: { cron: 0 0 31 2 * }', 'No date matches'],
    ['trigger: { cron: 0 0 * * *, timezone: Paris }', 'no time zone named "Paris"'],
    ['timeout: 90', 'such as 15m'],
    ['retries: 11', 'from 0 to 10'],
  ])('refuses %s at its line', async (line, message) => {
    const lake = await openLakehouse({ [YAML]: `format: 1\n${line}\n` })
    expect(await lake.call('pipelines.list', {})).toMatchObject([
      { error: { line: 2, message: expect.stringContaining(message) } },
    ])
  })

  it('are saved with the comments kept', async () => {
    const rest = '\n# Inputs\nparameters:\n  least: {value: 1} # Agreed\n'
    const lake = await openLakehouse({
      [YAML]: `# Sales\nformat: 1\n# When\ntrigger: continuous # For now\n${rest}`,
    })
    await lake.call('triggers.configure', {
      pipeline: 'p',
      trigger: { every: '1h' },
      timeout: '5m',
      retries: 2,
    })
    await lake.call('triggers.configure', { pipeline: 'p', trigger: { every: '2h' }, timeout: '5m' })
    expect(lake.read(YAML)).toBe(
      `# Sales\nformat: 1\n# When\ntrigger: {every: 2h} # For now\ntimeout: 5m\n${rest}`,
    )
    await lake.call('triggers.configure', { pipeline: 'p', trigger: { cron: '*/5 * * * *' } })
    expect((await lake.call('triggers.list', {})).pipelines[0]?.description).toBe('Every 5 minutes')
  })

  it('refuse a cycle, in the form and on disk', async () => {
    const lake = await openLakehouse({
      [YAML]: 'format: 1\n',
      ...pipelineFiles('q', one, { trigger: { after: 'p' } }),
    })
    await expect(lake.call('triggers.configure', { pipeline: 'p', trigger: { after: 'q' } })).rejects.toThrow(
      'p → q → p',
    )
    expect(lake.read(YAML)).toBe('format: 1\n')
    lake.write({ [YAML]: 'format: 1\ntrigger: { after: p }\n' })
    expect((await lake.call('pipelines.list', {})).map(({ error }) => error?.message)).toEqual([
      expect.stringContaining('p → p'),
      undefined,
    ])
  })

  it('fail a run at its timeout', async () => {
    const lake = await openLakehouse(pipelineFiles('p', endless, { timeout: '1s' }))
    expect(await lake.attempt()).toMatchObject([
      {
        status: 'failed',
        steps: [
          { status: 'failed', error: { message: expect.stringContaining('timeout of 1 second') } },
          { status: 'skipped' },
        ],
      },
    ])
  })
})

describe('a cron schedule', () => {
  it('keeps to the wall clock of its zone when summer time begins', () => {
    // New York goes from UTC-5 to UTC-4 on Sunday 8 March 2026.
    expect(
      previewTrigger({ cron: '30 6 * * 1-5', timezone: 'America/New_York' }, Date.parse('2026-03-06T00:00Z')),
    ).toEqual({
      description: 'At 06:30, Monday through Friday (America/New_York)',
      nextRuns: ['2026-03-06T11:30:00.000Z', '2026-03-09T10:30:00.000Z', '2026-03-10T10:30:00.000Z'],
    })
  })
})

describe('turning triggers on', () => {
  it('is the choice of one user for one folder', async () => {
    const lake = await openLakehouse(pipelineFiles('p', one, { trigger: 'continuous' }))
    const before = lake.listing()
    await lake.workspace.lakehouse.scheduler.check()
    expect((await lake.call('triggers.list', {})).pipelines).toMatchObject([{ state: 'off' }])
    expect(lake.listing()).toEqual(before)
    await lake.call('triggers.enable', { enabled: true })
    await lake.workspace.lakehouse.scheduler.check()
    expect(await lake.tuples('FROM one')).toEqual([[1]])

    async function isOn(dataFolder: string, path: string) {
      const workspace = await createWorkspace(dataFolder)
      await workspace.call('folder.open', { path })
      return (await workspace.call('triggers.list', {})).enabled
    }
    const { dataFolder } = lake.workspace.options
    expect(await isOn(dataFolder, lake.root)).toBe(true)
    expect(await isOn(dataFolder, temporaryFolder())).toBe(false)
    expect(await isOn(temporaryFolder(), lake.root)).toBe(false)
  })

  it('and off again cancels the run in progress', async () => {
    const lake = await openLakehouse(pipelineFiles('p', endless, { trigger: { every: '1h' } }))
    await lake.call('triggers.enable', { enabled: true })
    await vi.waitUntil(async () => (await lake.call('runs.list', {})).length > 0, { timeout: 20_000 })
    await lake.call('triggers.enable', { enabled: false })
    expect(await lake.call('runs.list', {})).toMatchObject([{ status: 'cancelled' }])
  })
})
