import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { test as base, expect, type Browser, type Page } from '@playwright/test'
import { browserOnPath } from '../../scripts/find-programs.js'
import { hasDisplay } from '../../src/main/cli/electron/binary'
import { electronBinary, startInBrowser, startInElectron, type RunningHost } from './hosts'

export { expect }
export { copySample, hasShared, sharedFolder, tarn } from './lakehouses'

export interface HostOption {
  host: 'browser' | 'electron'
}

export interface App extends Omit<RunningHost, 'close'> {
  dataFolder: string
  /** Quits, and starts again on the same data folder with no folder argument. */
  restart(): Promise<App>
}

interface Fixtures {
  /** A folder with these files, removed when the test ends. */
  temporaryFolder(files?: Record<string, string | Uint8Array>): string
  /** Starts Tarn with a fresh data folder. */
  launch(options?: { folder?: string }): Promise<App>
  /** Page errors, policy violations and outside requests. Any that remain fail the test. */
  faults: string[]
}

const OWN_URL = /^(tarn:\/\/app\/|http:\/\/127\.0\.0\.1:|data:|blob:)/

function watchForFaults(page: Page, faults: string[]) {
  page.on('pageerror', (error) => faults.push(`Page error: ${error.stack ?? error.message}`))
  page.on('request', (request) => {
    if (!OWN_URL.test(request.url())) faults.push(`Outside request: ${request.url()}`)
  })
  page.on('console', (message) => {
    if (message.type() === 'error' && /Content.Security.Policy/.test(message.text()))
      faults.push(message.text())
  })
}

export const test = base.extend<HostOption & Fixtures, { sharedBrowser(): Promise<Browser> }>({
  host: ['browser', { option: true }],

  // Started on first use, so that the `electron` project needs no browser.
  sharedBrowser: [
    async ({ playwright }, use) => {
      let browser: Promise<Browser> | undefined
      await use(() => (browser ??= playwright.chromium.launch({ executablePath: browserOnPath() })))
      await (await browser)?.close()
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

  launch: async ({ host, sharedBrowser, temporaryFolder, faults }, use, testInfo) => {
    testInfo.skip(host === 'electron' && !(electronBinary && hasDisplay()), 'No Electron or no display.')
    const running = new Set<RunningHost>()

    async function start(dataFolder: string, folder?: string): Promise<App> {
      const options = { folder, dataFolder, watch: (page: Page) => watchForFaults(page, faults) }
      const started =
        host === 'electron'
          ? await startInElectron(options)
          : await startInBrowser(await sharedBrowser(), options)
      running.add(started)
      async function restart() {
        running.delete(started)
        await started.close()
        return start(dataFolder)
      }
      return { page: started.page, electron: started.electron, dataFolder, restart }
    }

    await use(({ folder } = {}) => start(temporaryFolder(), folder))
    for (const { page, close } of running) {
      if (testInfo.status !== testInfo.expectedStatus && !page.isClosed()) {
        await page.screenshot({ path: testInfo.outputPath('failure.png') }).catch(() => undefined)
      }
      await close()
    }
  },
})
