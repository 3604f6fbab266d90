import { spawn } from 'node:child_process'
import { once } from 'node:events'
import path from 'node:path'
import { createInterface } from 'node:readline'
import {
  _electron,
  type Browser,
  type BrowserContext,
  type ElectronApplication,
  type Page,
} from '@playwright/test'
import type { Reply, RequestName } from '@shared/contract'
import { installedElectron } from '../../src/main/cli/electron/binary'
import { askServer } from '../../src/main/testing/ask-server'
import { launcher, root } from './lakehouses'

export interface HostOptions {
  folder?: string
  dataFolder: string
  /** Called before the test can touch the page. */
  watch(page: Page): void
}

export interface RunningHost {
  page: Page
  /** Only in the `electron` project. */
  electron?: ElectronApplication
  /** Where the page loads from. */
  url: string
  request(name: RequestName, input: unknown): Promise<Reply>
  /** How many windows or tabs there are, and how large. */
  shape(): Promise<unknown>
  /** Puts back what a test replaced or emulated. */
  undoStubs(): Promise<void>
  close(): Promise<void>
}

export const electronBinary = installedElectron(path.join(root, 'node_modules/electron'))

/** An awkward zone, so that anything that depends on the machine's zone fails. */
const ZONE = 'Asia/Kathmandu'

/** Without a graphics card, a turning spinner takes much of a core. */
const MOTION = 'reduce'

export function hostEnvironment(dataFolder: string) {
  return { ...process.env, TARN_DATA_DIR: dataFolder, TZ: ZONE }
}

/** A browser's window takes long to open, so a blank tab holds it open. Each server's port is an origin of its own. */
export async function openBrowserWindow(browser: Browser) {
  const context = await browser.newContext({
    viewport: { width: 1360, height: 860 },
    timezoneId: ZONE,
    reducedMotion: MOTION,
    permissions: ['clipboard-read', 'clipboard-write'],
  })
  await context.newPage()
  return context
}

export async function startInBrowser(context: BrowserContext, options: HostOptions): Promise<RunningHost> {
  const server = spawn(process.execPath, [launcher, 'serve', ...(options.folder ? [options.folder] : [])], {
    env: hostEnvironment(options.dataFolder),
  })
  let stderr = ''
  server.stderr.on('data', (chunk) => (stderr += chunk))
  const closed = once(server, 'close')
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(server.stdout).once('line', resolve)
    void closed.then(() => reject(new Error(`tarn serve ended: ${stderr}`)))
  })
  const page = await context.newPage()
  options.watch(page)
  await page.goto(url)
  return {
    page,
    url,
    request: (name, input) => askServer(url, name, input),
    shape: async () => context.pages().map((each) => each.viewportSize()),
    undoStubs: () => page.emulateMedia({ colorScheme: 'light', reducedMotion: MOTION }),
    async close() {
      for (const tab of context.pages().slice(1)) await tab.close()
      server.kill()
      await closed
    },
  }
}

export async function startInElectron(options: HostOptions): Promise<RunningHost> {
  // Only with no executablePath does Playwright hold the app until it has attached. Otherwise it can miss the window.
  const electron = await _electron.launch({
    args: [root, ...(options.folder ? [options.folder] : [])],
    env: hostEnvironment(options.dataFolder),
    // Leaves the colour scheme to the app, where Playwright would force a light one.
    colorScheme: null,
  })
  const page = await electron.firstWindow()
  options.watch(page)
  await page.waitForURL('tarn://app/**')
  await page.emulateMedia({ reducedMotion: MOTION })
  // Electron asks about unsaved work in a native dialog, which Playwright must not try to answer.
  page.on('dialog', () => undefined)
  await answerDiscarding(electron, 'Discard')
  const restore = await electron.evaluateHandle(({ dialog, shell, Notification }) => {
    const stubbed = [dialog, shell, Notification, Notification.prototype]
    const originals = stubbed.map((each) => Object.getOwnPropertyDescriptors(each))
    return () => stubbed.forEach((each, index) => Object.defineProperties(each, originals[index]!))
  })
  return {
    page,
    electron,
    url: page.url(),
    request: (name, input) =>
      page.evaluate(([name, input]) => window.tarn!.request('test', name, input), [name, input] as const),
    shape: async () => [
      page.viewportSize(),
      await electron.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows().map((each) => each.getSize()),
      ),
    ],
    async undoStubs() {
      await restore.evaluate((run) => run())
      await page.emulateMedia({ colorScheme: null, reducedMotion: MOTION })
    },
    close: () => electron.close(),
  }
}

/** Sets the answer to the native question about unsaved work. */
export async function answerDiscarding(electron: ElectronApplication, answer: 'Cancel' | 'Discard') {
  await electron.evaluate(({ dialog }, label) => {
    dialog.showMessageBoxSync = (_window: unknown, options?: { buttons?: string[] }) =>
      options?.buttons?.indexOf(label) ?? 0
  }, answer)
}
