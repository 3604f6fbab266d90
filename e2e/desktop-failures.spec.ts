import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { text } from 'node:stream/consumers'
import { hasDisplay } from '../src/main/cli/electron/binary'
import { STUCK_QUIT } from '../src/main/system/testing/stuck-quit'
import { electronBinary, hostEnvironment } from './support/hosts'
import { root } from './support/lakehouses'
import { expect, test } from './support/test'

interface Failure {
  says: RegExp
  /** Breaks a copy of the app, which is its data folder too. */
  damage?(app: string): void
  /** Runs in the main process before the app does. */
  script?: string
}

const PRINT_DIALOGS = `
  const { app, BrowserWindow, dialog } = require('electron')
  const print = (...parts) => console.log(JSON.stringify({
    text: parts.join(' '),
    isReady: app.isReady(),
    hasWindow: BrowserWindow.getAllWindows().some((window) => window.isVisible()),
  }))
  dialog.showErrorBox = print
  // Or this file would be taken for the app, and the app for a folder to open.
  process.argv.splice(1, 2)
`

const refuseAddon = (name: string) => `
  const load = process.dlopen
  process.dlopen = (module, file) => {
    if (file.includes('${name}')) throw new Error(file + ': invalid ELF header')
    return load(module, file)
  }
`

function breakScripts(app: string) {
  const assets = path.join(app, 'out/renderer/assets')
  for (const name of readdirSync(assets).filter((name) => name.endsWith('.js')))
    writeFileSync(path.join(assets, name), 'throw new Error()')
}

const failures: Record<string, Failure> = {
  'newer settings': {
    says: /A newer version of Tarn wrote/,
    damage: (app) => writeFileSync(path.join(app, 'settings.json'), '{ "format": 999 }'),
  },
  'a DuckDB that will not load': { says: /duckdb.*invalid ELF/, script: refuseAddon('duckdb') },
  'a SQLite that will not load': { says: /sqlite3.*invalid ELF/, script: refuseAddon('sqlite3') },
  'a missing page': {
    says: /page did not load/,
    damage: (app) => rmSync(path.join(app, 'out/renderer/index.html')),
  },
  'a page whose script throws': { says: /page did not load/, damage: breakScripts },
  'a missing preload': {
    says: /page did not load/,
    damage: (app) => rmSync(path.join(app, 'out/preload/index.cjs')),
  },
  'a renderer that dies while loading': {
    says: /stopped working|page did not load/,
    script: `app.on('web-contents-created', (_, contents) =>
      contents.once('did-navigate', () => process.kill(contents.getOSProcessId(), 'SIGKILL')))`,
  },
}

test.skip(!electronBinary || !hasDisplay(), 'No Electron or no display.')

async function runToEnd(app: string, script: string, ...folders: string[]) {
  const hooks = path.join(app, 'hooks.cjs')
  writeFileSync(hooks, PRINT_DIALOGS + script)
  const electron = spawn(electronBinary!, ['-r', hooks, '--no-sandbox', app, ...folders], {
    env: hostEnvironment(app),
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: 120_000,
    killSignal: 'SIGKILL',
  })
  const [printed, [code, signal]] = await Promise.all([text(electron.stdout), once(electron, 'exit')])
  expect(electron.killed, 'It ran out of time').toBe(false)
  const dialogs = printed.match(/^\{.*/gm)?.map((line) => JSON.parse(line)) ?? []
  return { printed, dialogs, code, signal, log: path.join(app, 'tarn.log') }
}

function copyApp(folder: string) {
  for (const part of ['package.json', 'out/main', 'out/preload', 'out/renderer'])
    cpSync(path.join(root, part), path.join(folder, part), { recursive: true })
  symlinkSync(path.join(root, 'node_modules'), path.join(folder, 'node_modules'), 'junction')
  return folder
}

for (const [name, { says, damage, script = '' }] of Object.entries(failures)) {
  test(`${name} gives a dialog that names the log, and no window`, async ({ temporaryFolder }) => {
    const app = copyApp(temporaryFolder())
    damage?.(app)
    const { dialogs, code, log } = await runToEnd(app, script)
    expect(dialogs).toEqual([{ text: expect.stringMatching(says), isReady: true, hasWindow: false }])
    expect(dialogs[0].text).toContain(log)
    expect(readFileSync(log, 'utf8')).toMatch(says)
    expect(code).toBe(1)
  })
}

test('a renderer that dies later can be reloaded, or the app quit', async ({ temporaryFolder }) => {
  const killOnceDrawn = `
    const answers = ['Reload', 'Quit']
    dialog.showMessageBox = async (_, { message, detail, buttons }) => {
      print(message, detail)
      return { response: buttons.indexOf(answers.shift()) }
    }
    app.on('web-contents-created', (_, contents) => contents.on('did-finish-load', async () => {
      while (!(await contents.executeJavaScript("document.body.innerText.includes('Try the demo')")));
      await contents.executeJavaScript('new Promise(requestAnimationFrame)')
      process.kill(contents.getOSProcessId(), 'SIGKILL')
    }))`
  const { dialogs, code, log } = await runToEnd(copyApp(temporaryFolder()), killOnceDrawn)
  const offer = expect.stringMatching(/stopped working.*tables are safe/)
  expect(dialogs.map(({ text }) => text)).toEqual([offer, offer])
  expect(dialogs[0].text).toContain(log)
  expect(code).toBe(0)
})

for (const [answer, windows] of [
  ['Quit', []],
  ['Start without it', ['A window']],
] as const) {
  test(`an AppImage without its sandbox asks first, and heeds "${answer}"`, async ({ temporaryFolder }) => {
    const inAppImage = `
      process.env.APPIMAGE = 'Tarn.AppImage'
      dialog.showMessageBox = async ({ message, detail, buttons, defaultId, cancelId }) => {
        print(message, detail, 'Enter:', buttons[defaultId], 'Escape:', buttons[cancelId])
        return { response: buttons.indexOf('${answer}') }
      }
      app.on('browser-window-created', () => {
        print('A window')
        setImmediate(() => app.quit())
      })`
    const { dialogs, code } = await runToEnd(copyApp(temporaryFolder()), inAppImage)
    expect(dialogs.map(({ text }) => text)).toEqual([
      expect.stringMatching(/without its sandbox\?.*chmod 4755 chrome-sandbox Enter: Quit Escape: Quit$/s),
      ...windows,
    ])
    expect(code).toBe(0)
  })
}

test('an app whose closing is stuck ends once the deadline has passed', async ({ temporaryFolder }) => {
  const quitOnceShown = `app.on('browser-window-created', (_, window) => window.once('show', () => app.quit()))`
  const app = copyApp(temporaryFolder())
  const { printed, code, signal } = await runToEnd(app, STUCK_QUIT + quitOnceShown, temporaryFolder())
  expect(printed).toContain('Passed 8000 ms')
  expect([code, signal]).toEqual(process.platform === 'win32' ? [1, null] : [null, 'SIGKILL'])
})
