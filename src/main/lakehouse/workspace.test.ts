import { readdirSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { temporaryFolder } from '../testing/fixtures'
import { createWorkspace, openLakehouse } from '../testing/lakehouse'
import { pipelineFiles } from '../testing/readings-pipeline'

describe('the workspace', () => {
  it('remembers the theme and the recent folders, newest first', async () => {
    const [data, a, b] = [temporaryFolder(), temporaryFolder(), temporaryFolder()]
    const workspace = await createWorkspace(data)
    for (const folder of [a, b, a]) await workspace.call('folder.open', { path: folder })
    await workspace.call('app.setTheme', { theme: 'dark' })
    await workspace.close()
    expect((await createWorkspace(data)).settings.current).toMatchObject({
      theme: 'dark',
      recentFolders: [a, b],
      lastFolder: a,
    })
  })

  it('sets damaged settings aside, and refuses newer ones', async () => {
    const damaged = temporaryFolder({ 'settings.json': '{"theme":' })
    expect((await createWorkspace(damaged)).settings.current.theme).toBe('system')
    expect(readdirSync(damaged)).toEqual([expect.stringContaining('settings.json.damaged')])
    await expect(createWorkspace(temporaryFolder({ 'settings.json': '{"format": 99}' }))).rejects.toThrow(
      'newer version of Tarn',
    )
  })

  it('keeps the open folder when another cannot be opened', async () => {
    const lake = await openLakehouse()
    await expect(lake.call('folder.open', { path: path.join(lake.root, 'gone') })).rejects.toThrow(
      'There is no folder at',
    )
    expect((await lake.call('app.state', {})).folder?.path).toBe(lake.root)
  })

  it.each([
    ['constructor', {}],
    [7, {}],
    ['tables.detail', { name: 7 }],
    ['tables.list', null],
  ])('refuses the request %j with %j', async (name, input) => {
    const { workspace } = await openLakehouse()
    expect(await workspace.reply(name, input)).toMatchObject({ ok: false, problem: { code: 'usage' } })
  })

  it('writes nothing into a folder that is only browsed', async () => {
    const files = pipelineFiles('p', { t: { sql: 'SELECT 1 AS n' } })
    const built = await openLakehouse(files)
    await built.run()
    for (const lake of [await openLakehouse(files), await openLakehouse({}, built.root)]) {
      const before = lake.listing()
      for (const name of ['tables.list', 'pipelines.list', 'runs.list', 'templates.list'] as const)
        await lake.call(name, {})
      expect(lake.listing()).toEqual(before)
    }
  })

  it.each(['Tables', '.tarn'])('does not write through a %s that links out of the folder', async (name) => {
    const outside = temporaryFolder()
    const lake = await openLakehouse(pipelineFiles('p', { t: { sql: 'SELECT 1 AS n' } }))
    symlinkSync(outside, path.join(lake.root, name), 'junction')
    expect(JSON.stringify(await lake.workspace.reply('runs.start', {}))).toContain('outside the open folder')
    expect(readdirSync(outside)).toEqual([])
  })
})
