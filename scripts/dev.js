// Opens the window with hot reload, and restarts the main process when its code changes.
// Arguments go to electron-vite: --inspect for the main process's debugger, or `-- FOLDER` to open one.
import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import path from 'node:path'
import { fail, inCheckout, pinnedNode, prepareCheckout, run, tool } from './checkout.js'

prepareCheckout()
const standIn = process.env.ELECTRON_OVERRIDE_DIST_PATH
if (!standIn) {
  const installer = [inCheckout('node_modules/electron/install.js')]
  const { status, stderr } = spawnSync(pinnedNode(), installer, {
    stdio: ['ignore', 'inherit', 'pipe'],
    encoding: 'utf8',
  })
  // The installer's own account is a stack trace.
  const reason = stderr?.split('\n').find((line) => /error/i.test(line)) ?? ''
  if (status !== 0) fail(`Electron could not be downloaded. ${reason.trim()}`)
}
// What it writes into out/ is no build for users.
rmSync(inCheckout('out/built'))

const env = {
  // Apart from your own settings, and from a Tarn that is already running.
  TARN_DATA_DIR: inCheckout('.cache/dev-data'),
  ...process.env,
  ...(standIn && { ELECTRON_EXEC_PATH: path.join(standIn, 'electron') }),
  ELECTRON_RUN_AS_NODE: undefined,
}
// Chromium refuses to start its sandbox as root.
const flags = process.getuid?.() === 0 ? ['--noSandbox'] : []
const command = tool('electron-vite', 'dev', '--watch', '--sourcemap', ...flags, ...process.argv.slice(2))
process.exitCode = run(command, { env }) ? 0 : 1
