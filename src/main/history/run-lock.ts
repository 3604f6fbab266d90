import { access, constants, mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { TarnError } from '@shared/errors'
import { isHeld, type Release, tryLock } from '../system/file-lock'
import { isRefusedWrite, orIfMissing } from '../system/files'
import { resolveInside } from '../system/paths'

const LOCK_FILE = '.tarn/lock.sqlite'
const HOLDER_FILE = '.tarn/lock.txt'
/** Long enough to outlast a stream's batch, and short enough to sit through. */
const PATIENCE_MS = 10_000
/** Short, so as to find the gap between two batches. */
const RETRY_MS = 15
/** A shorter wait is over before a notice could be read. */
const NOTICE_MS = 1000

export interface Waiting {
  patienceMs?: number
  /** Told the holder once the wait is noticeable, and then null when it ends. */
  onWait?: (holder: string | null) => void
}

/**
 * Takes the right to write the folder's tables, and returns the function that gives it up. Where another process
 * has it, waits a while, which `signal` cuts short, and then fails with the code `busy`.
 */
export async function acquireLock(
  root: string,
  holder: string,
  signal?: AbortSignal,
  { patienceMs = PATIENCE_MS, onWait }: Waiting = {},
): Promise<Release> {
  const [file, holderFile] = await Promise.all([
    resolveInside(root, LOCK_FILE),
    resolveInside(root, HOLDER_FILE),
  ])
  await assertWritable(root, path.dirname(file))
  const start = performance.now()
  let release: Release | null
  let isNoticed = false
  try {
    while (!(release = tryLock(file))) {
      const waited = performance.now() - start
      if (waited > patienceMs) throw await busy(root)
      if (waited > NOTICE_MS && !isNoticed) {
        isNoticed = true
        onWait?.(await lockHolder(root))
      }
      await setTimeout(RETRY_MS, undefined, { signal })
    }
  } finally {
    if (isNoticed) onWait?.(null)
  }
  // A full disk must not stop the erase or the vacuum that would free some of it.
  await noteHolder(holderFile, holder).catch(() => undefined)
  return release
}

export async function isLocked(root: string): Promise<boolean> {
  return isHeld(await resolveInside(root, LOCK_FILE))
}

/** In a new file, since the old one may be a link to a raw file. */
async function noteHolder(holderFile: string, holder: string): Promise<void> {
  await rm(holderFile, { force: true })
  await writeFile(holderFile, `${holder} (process ${process.pid})`, { flag: 'wx' })
}

async function lockHolder(root: string): Promise<string> {
  return (await orIfMissing(readFile(await resolveInside(root, HOLDER_FILE), 'utf8'), '')) || 'another Tarn'
}

async function busy(root: string): Promise<TarnError> {
  return new TarnError(`This folder is being written by ${await lockHolder(root)}.`, {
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
