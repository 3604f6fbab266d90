import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { test as base, expect } from '@playwright/test'
import { browserOnPath } from '../../scripts/find-programs.js'
import { hasDisplay } from '../../src/main/cli/electron/binary'
import { startDisplay, xvfb } from './display'
import type { HostOption } from './host-option'
import { electronBinary, openBrowserWindow, startInBrowser, startInElectron, type RunningHost } from './hosts'
import { WorkerApp } from './worker-app'

export { expect }
export { copySample, hasShared, sharedFolder, tarn } from './lakehouses'

export interface App extends Pick<RunningHost, 'page' | 'electron'> {
  dataFolder: string
  /** Quits, and starts again on the same data folder with no folder argument. */
  restart(): Promise<App>
}

interface Fixtures {
  /** A folder with these files, removed when the test ends. */
  temporaryFolder(files?: Record<string, string | Uint8Array>): string
  /**
   * Shows a folder in the worker's app. With no folder, or with `firstStart`, it starts a new process on an empty
   * data folder instead.
   */
  launch(options?: { folder?: string; firstStart?: boolean }): Promise<App>
  /** Page errors, policy violations and outside requests. Any that remain fail the test. */
  faults: string[]
}

export const test = base.extend<Fixtures, HostOption & { display: undefined; workerApp: WorkerApp }>({
  host: ['browser', { option: true, scope: 'worker' }],

  display: [
    async ({ host }, use) => {
      const end = host === 'electron' && xvfb ? await startDisplay(xvfb) : undefined
      await use(undefined)
      await end?.()
    },
    { scope: 'worker', auto: true },
  ],

  workerApp: [
    async ({ host, playwright }, use) => {
      const browser =
        host === 'browser' ? await playwright.chromium.launch({ executablePath: browserOnPath() }) : undefined
      const context = browser && (await openBrowserWindow(browser))
      const app = new WorkerApp((options) =>
        context ? startInBrowser(context, options) : startInElectron(options),
      )
      await use(app)
      await app.discard()
      await browser?.close()
    },
    { scope: 'worker' },
  ],

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  faults: async ({}, use) => {
    const faults: string[] = []
    await use(faults)
    expect(faults).toEqual([])
  },

  // eslint-disable-next-line no-empty-pattern
  temporaryFolder: async ({}, use) => {
    const parent = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'tarn-e2e-')))
    await use((files = {}) => {
      const folder = mkdtempSync(path.join(parent, 'lake-'))
      for (const [name, content] of Object.entries(files)) {
        mkdirSync(path.dirname(path.join(folder, name)), { recursive: true })
        writeFileSync(path.join(folder, name), content)
      }
      return folder
    })
    rmSync(parent, { recursive: true, force: true, maxRetries: 3 })
  },

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- So that folders are removed only after the app has left them.
  launch: async ({ host, workerApp, faults, temporaryFolder }, use, testInfo) => {
    testInfo.skip(host === 'electron' && !(electronBinary && hasDisplay()), 'No Electron or no display.')
    workerApp.faults = faults
    const asApp = ({ page, electron }: RunningHost): App => ({
      page,
      electron,
      dataFolder: workerApp.dataFolder,
      restart: () => workerApp.restart().then(asApp),
    })
    await use(async ({ folder, firstStart } = {}) =>
      asApp(
        await (folder === undefined || firstStart ? workerApp.startAnew(folder) : workerApp.open(folder)),
      ),
    )
    if (testInfo.status === testInfo.expectedStatus) return workerApp.reset()
    await workerApp.screenshot(testInfo.outputPath('failure.png'))
    await workerApp.discard()
  },
})
