import { chmodSync } from 'node:fs'
import path from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { startTarn } from '../../testing/command'
import { temporaryFolder, writeFiles } from '../../testing/fixtures'
import { installedElectron } from './binary'

it('takes an Electron for installed only once its installer has finished', () => {
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', undefined)
  onTestFinished(() => void vi.unstubAllEnvs())
  const folder = temporaryFolder({ 'dist/electron': 'half' })
  expect(installedElectron(folder)).toBeUndefined()
  writeFiles(folder, { 'path.txt': 'electron' })
  expect(installedElectron(folder)).toBe(path.join(folder, 'dist/electron'))
})

it.runIf(process.platform === 'linux')('gives the remedy where the system refuses the sandbox', async () => {
  const complaint = 'FATAL: The SUID sandbox helper binary was found, but is not configured correctly.'
  const dist = temporaryFolder({ electron: `#!/bin/sh\necho '${complaint}' >&2\nexit 133\n` })
  chmodSync(path.join(dist, 'electron'), 0o755)
  const { printed } = startTarn([temporaryFolder()], {
    DISPLAY: ':unused',
    ELECTRON_OVERRIDE_DIST_PATH: dist,
  })
  expect(await printed('stderr', 'to a browser')).toContain(`sudo chmod 4755 '${dist}/chrome-sandbox'`)
})
