import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import path from 'node:path'
import type { Page } from '@playwright/test'
import type { AppState } from '@shared/contract/app'
import { hostEnvironment } from './support/hosts'
import { launcher, root } from './support/lakehouses'
import { expect, test, type App } from './support/test'

async function appState(page: Page) {
  const reply = await page.evaluate(() => window.tarn!.request('test', 'app.state', {}))
  return (reply as { value: AppState }).value
}

const expectFolder = (page: Page, folder: string | undefined) =>
  expect.poll(async () => (await appState(page)).folder?.path).toBe(folder)

function clickMenu({ electron }: App, id: string) {
  return electron!.evaluate(
    ({ Menu }, id) => void Menu.getApplicationMenu()!.getMenuItemById(id)!.click(),
    id,
  )
}

test('the page is sandboxed, and has the contract but no Node and no permissions', async ({ launch }) => {
  const { page, electron } = await launch()
  const preferences = await electron!.evaluate(({ BrowserWindow }) => {
    const contents = BrowserWindow.getAllWindows()[0]!.webContents
    return (contents as unknown as { getLastWebPreferences(): object }).getLastWebPreferences()
  })
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined'])
  expect(await page.evaluate(() => Object.keys(window.tarn!))).toEqual([
    'request',
    'cancel',
    'subscribe',
    'pathOf',
  ])
  expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied')
  expect(
    await electron!.evaluate(({ session }) => session.defaultSession.getSpellCheckerLanguages()),
  ).toEqual([])
})

test('the page cannot run inline scripts, reach a server, open a window or navigate', async ({
  launch,
  faults,
}) => {
  const reached: unknown[] = []
  const server = createServer((request, response) => response.end(String(reached.push(request.url))))
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
  const { page, electron } = await launch()

  await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))
  })
  expect(await page.evaluate('window.ran')).toBeUndefined()
  await expect(page.evaluate((url) => fetch(url), url)).rejects.toThrow('Failed to fetch')
  // The session refuses too, where no page policy applies.
  await expect(electron!.evaluate(({ net }, url) => net.fetch(url), url)).rejects.toThrow('BLOCKED_BY_CLIENT')
  expect(await page.evaluate((url) => window.open(url), url)).toBeNull()
  const wasPrevented = await electron!.evaluate(({ BrowserWindow }, url) => {
    const contents = BrowserWindow.getAllWindows()[0]!.webContents
    void contents.executeJavaScript(`location.href = '${url}'`)
    return new Promise((resolve) =>
      contents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
    )
  }, url)
  expect(wasPrevented).toBe(true)
  expect(reached).toEqual([])
  expect(faults.splice(0).join()).toMatch(/inline script/)
  server.close()
})

test('a request from another window is refused', async ({ launch }) => {
  const { electron } = await launch()
  const reply = await electron!.evaluate(
    async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } })
      await other.loadURL('data:text/html,other')
      return other.webContents.executeJavaScript("tarn.request('1', 'app.state', {})")
    },
    path.join(root, 'out/preload/index.cjs'),
  )
  expect(reply).toEqual({ ok: false, problem: { message: 'Tarn answers only its own window.' } })
})

test('the folder, the theme and the window size survive a restart', async ({ launch, temporaryFolder }) => {
  const folder = temporaryFolder()
  const bounds = { x: 20, y: 40, width: 1100, height: 720 }
  const first = await launch({ folder })
  await clickMenu(first, 'theme-dark')
  await expect.poll(async () => (await appState(first.page)).theme).toBe('dark')
  await (
    await first.electron!.browserWindow(first.page)
  ).evaluate((window, to) => window.setBounds(to), bounds)
  await expect.poll(() => first.page.evaluate('innerWidth')).toBeLessThanOrEqual(bounds.width)

  const { page, electron } = await first.restart()
  await expectFolder(page, folder)
  expect(await page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)).toBe(true)
  const restored = await (await electron!.browserWindow(page)).evaluate((window) => window.getBounds())
  expect(restored).toMatchObject({ width: bounds.width, height: bounds.height })
})

test('the menus open a folder by the native dialog, close it and reopen it', async ({
  launch,
  temporaryFolder,
}) => {
  const folder = temporaryFolder()
  const app = await launch()
  await app.electron!.evaluate(({ dialog }, folder) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [folder] })
  }, folder)
  await app.page.getByRole('button', { name: /open folder/i }).waitFor()
  await clickMenu(app, 'open-folder')
  await expectFolder(app.page, folder)
  await clickMenu(app, 'close-folder')
  await expectFolder(app.page, undefined)
  await app.electron!.evaluate(({ Menu }) => {
    Menu.getApplicationMenu()!.getMenuItemById('recent')!.submenu!.items[0]!.click()
  })
  await expectFolder(app.page, folder)
})

test('a second start hands its folder to the open window', async ({ launch, temporaryFolder }) => {
  const { page, dataFolder } = await launch()
  const folder = temporaryFolder()
  const second = spawn(process.execPath, [launcher, folder], { env: hostEnvironment(dataFolder) })
  expect(await once(second, 'exit')).toEqual([0, null])
  await expectFolder(page, folder)
})

test('a file given to the page has its path on disk', async ({ launch, temporaryFolder }) => {
  const file = path.join(temporaryFolder({ 'a.csv': 'a\n1\n' }), 'a.csv')
  const { page } = await launch()
  await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement('input'), { type: 'file', id: 'chosen' }))
  })
  const input = page.locator('#chosen')
  await input.setInputFiles(file)
  expect(await input.evaluate(({ files }: HTMLInputElement) => window.tarn!.pathOf(files![0]!))).toBe(file)
})
