import { spawn } from 'node:child_process'
import { once } from 'node:events'
import path from 'node:path'
import { TarnError, toProblem } from '@shared/errors'
import { exists } from '../../system/files'
import { installation } from '../installation'
import { note } from '../terminal'
import { electronPackage, hasDisplay, installedElectron } from './binary'
import { downloadElectron } from './download'

/** A failure this early means that there never was a window: a missing library, a display that is gone. */
const START_MS = 10_000
const NO_SANDBOX = /SUID sandbox helper binary|No usable sandbox/

/** Runs the desktop app until it quits. Gives why there can be no window, or null if there was one. */
export async function showWindow(folder: string | undefined, signal: AbortSignal): Promise<string | null> {
  if (!hasDisplay()) return 'There is no display.'
  const packageFolder = electronPackage(installation.root)
  const canDownload = !process.env.ELECTRON_OVERRIDE_DIST_PATH && (await exists(packageFolder))
  if (canDownload && !installedElectron(packageFolder)) {
    note('Downloading Electron…')
    const failure = await downloadElectron(packageFolder, signal)
    if (failure)
      return `Electron could not be downloaded: ${failure}. npx install-electron tries without a time limit.`
  }
  const binary = installedElectron(packageFolder)
  return binary ? runElectron(binary, folder, signal) : 'Electron is not installed.'
}

async function runElectron(
  binary: string,
  folder: string | undefined,
  signal: AbortSignal,
): Promise<string | null> {
  signal.throwIfAborted()
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const electron = spawn(binary, [...flags, installation.root, ...(folder ? [path.resolve(folder)] : [])], {
    // An editor's terminal may set this, which would make Electron a plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  // Chromium writes much that is harmless, so its output is shown only after a failure.
  let lastOutput = ''
  electron.stderr.on('data', (chunk: Buffer) => (lastOutput = (lastOutput + chunk.toString()).slice(-2000)))
  signal.addEventListener('abort', () => electron.kill())
  const started = Date.now()
  try {
    await once(electron, 'close')
  } catch (error) {
    return `Electron could not start: ${toProblem(error).message}.`
  }

  if (electron.exitCode === 0 || signal.aborted) return null
  if (NO_SANDBOX.test(lastOutput)) return sandboxRemedy(binary)
  if (lastOutput) note(lastOutput.trim())
  const ending = electron.signalCode ?? `exit code ${electron.exitCode}`
  if (Date.now() - started < START_MS) return `Electron could not start (${ending}).`
  throw new TarnError(`The window ended unexpectedly (${ending}).`)
}

function sandboxRemedy(binary: string): string {
  const helper = `'${path.join(path.dirname(binary), 'chrome-sandbox').replaceAll("'", "'\\''")}'`
  return [
    'This system does not let Electron start its sandbox, as is usual from Ubuntu 24.04 on. To get the window, run this once and start Tarn again:',
    `  sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
  ].join('\n')
}
