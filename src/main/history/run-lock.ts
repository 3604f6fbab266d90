import { access, constants, mkdir, readFile, writeFile } from 'node:fs/promises'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { TarnError } from '@shared/errors'
import { isHeld, type Release, tryLock } from '../system/file-lock'
import { isRefusedWrite, orIfMissing } from '../system/files'
import { resolveInside } from '../system/paths'

const LOCK_FILE = '.tarn/lock.sqlite'
const HOLDER_FILE = '.tarn/lock.txt'
/** Long enough to outlast a stream's batch, and short enough to wait for in silence. */
const PATIENCE_MS = 10_000
/** Short, so as to find the gap between two batches. */
const RETRY_MS = 15

/**
 * Takes the right to write the folder's tables, and returns the function that gives it up. Where another process
 * has it, waits a while, which `signal` cuts short, and then fails with the code `busy`.
 */
export async function acquireLock(
  root: string,
  holder: string,
  signal?: AbortSignal,
  patienceMs = PATIENCE_MS,
): Promise<Release> {
  const [file, holderFile] = await Promise.all([
    resolveInside(root, LOCK_FILE),
    resolveInside(root, HOLDER_FILE),
  ])
  await assertWritable(root, path.dirname(file))
  const deadline = performance.now() + patienceMs
  let release: Release | null
  while (!(release = tryLock(file))) {
    if (performance.now() > deadline) throw await busy(holderFile)
    await setTimeout(RETRY_MS, undefined, { signal })
  }
  // A full disk must not stop the erase or the vacuum that would free some of it.
  await writeFile(holderFile, `${holder} (process ${process.pid})`).catch(() => undefined)
  return release
}

export async function isLocked(root: string): Promise<boolean> {
  return isHeld(await resolveInside(root, LOCK_FILE))
}

async function busy(holderFile: string): Promise<TarnError> {
  const holder = (await orIfMissing(readFile(holderFile, 'utf8'), '')) || 'another Tarn'
  return new TarnError(`This folder is being written by ${holder}.`, {
    code: 'busy',
    hint: 'Try again when it has finished.',
  })
}

async function assertWritable(root: string, stateFolder: string): Promise<void> {
  try {
    await mkdir(stateFolder, { recursive: true })
    await access(stateFolder, constants.W_OK)
  } catch (cause) {
    if (!isRefusedWrite(cause)) throw cause
    throw new TarnError(
      `The folder ${path.basename(root)} is read-only, so its tables cannot be changed.`,
      { hint: 'Allow writing to it, or work in a copy.' },
      { cause },
    )
  }
}
