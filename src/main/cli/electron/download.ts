import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { clearStatus, showStatus } from '../terminal'

const POLL_MS = 250
const STALL_MS = 6000
const LIMIT_MS = 180_000

/**
 * Runs Electron's own installer, and gives why it failed, or null. The installer waits for ever on a
 * network that drops packets, so it is stopped once the folders that it writes no longer change.
 */
export async function downloadElectron(packageFolder: string, signal: AbortSignal): Promise<string | null> {
  const temporary = await mkdtemp(path.join(os.tmpdir(), 'tarn-electron-'))
  const installer = spawn(process.execPath, [path.join(packageFolder, 'install.js')], {
    env: { ...process.env, TMPDIR: temporary, TEMP: temporary },
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  let errors = ''
  installer.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()))
  const closed = once(installer, 'close')
  const started = Date.now()
  let last = { bytes: 0, time: started }
  try {
    while (installer.exitCode === null && installer.signalCode === null) {
      const bytes = (await sizeOf(temporary)) + (await sizeOf(path.join(packageFolder, 'dist')))
      if (bytes !== last.bytes) last = { bytes, time: Date.now() }
      if (Date.now() - last.time > STALL_MS) return `nothing arrived for ${STALL_MS / 1000} seconds`
      if (Date.now() - started > LIMIT_MS) return 'the connection is too slow'
      showStatus(`  ${Math.round(bytes / 1e6)} MB`)
      await sleep(POLL_MS, null, { signal })
    }
    await closed
    return installer.exitCode === 0 ? null : (/Error: (.*)/.exec(errors)?.[1] ?? 'its installer failed')
  } finally {
    clearStatus()
    installer.kill()
    await closed
    await rm(temporary, { recursive: true, force: true })
  }
}

/** Whatever is missing, or vanishes meanwhile, counts as empty. */
async function sizeOf(folder: string): Promise<number> {
  const names = await readdir(folder, { recursive: true }).catch(() => [])
  const entries = await Promise.all(names.map((name) => stat(path.join(folder, name)).catch(() => null)))
  return entries.reduce((total, entry) => total + (entry?.isFile() ? entry.size : 0), 0)
}
