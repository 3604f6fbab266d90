import { accessSync, chmodSync, constants, mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const MEMORY_DRIVE = '/dev/shm'
const LEAST_FREE_BYTES = 2 * 2 ** 30

/**
 * The global set-up of both suites. Tarn waits for the disk at each commit, so temporary files go to Linux's drive in
 * memory, unless TMPDIR names a place. TARN_DISK_TMPDIR then names the usual one.
 */
export default function keepTemporaryFilesInMemory(): void {
  if (process.env.TMPDIR || process.platform !== 'linux' || !hasRoom()) return
  const folder = mkdtempSync(path.join(MEMORY_DRIVE, 'tarn-'))
  // Tests of permissions step down from root, and must still reach their folders.
  chmodSync(folder, 0o711)
  if (allowsPrograms(folder)) Object.assign(process.env, { TARN_DISK_TMPDIR: os.tmpdir(), TMPDIR: folder })
  // A teardown would not be called after Ctrl-C.
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }))
}

function hasRoom(): boolean {
  try {
    accessSync(MEMORY_DRIVE, constants.W_OK)
    const { bavail, bsize } = statfsSync(MEMORY_DRIVE)
    return bavail * bsize >= LEAST_FREE_BYTES
  } catch {
    return false
  }
}

/** Some tests write a program to stand in for another, and containers often mount this drive with `noexec`. */
function allowsPrograms(folder: string): boolean {
  const program = path.join(folder, 'program')
  writeFileSync(program, '', { mode: 0o700 })
  try {
    accessSync(program, constants.X_OK)
    return true
  } catch {
    return false
  }
}
