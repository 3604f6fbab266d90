import { lstat, mkdtemp, readdir, realpath, rm } from 'node:fs/promises'
import os from 'node:os'
import path from 'node:path'
import { SCRATCH_PREFIX } from '@shared/machine-faults'
import { isHeld, tryLock } from './file-lock'
import { errorCode } from './files'

export interface ScratchFolder {
  path: string
  remove(): Promise<void>
}

const LOCK_FILE = 'lock.sqlite'
const NAME = new RegExp(`^${SCRATCH_PREFIX}(\\d+)-\\w{6}$`)

/** A new temporary folder. Meanwhile, those that killed processes left are cleared. */
export async function createScratchFolder(): Promise<ScratchFolder> {
  const parent = await realpath(os.tmpdir())
  const folder = await mkdtemp(path.join(parent, `${SCRATCH_PREFIX}${process.pid}-`))
  const release = tryLock(path.join(folder, LOCK_FILE))
  // What cannot be cleared now is left for the next start.
  const clearing = readdir(parent).then(
    (names) => Promise.allSettled(names.map((name) => clearIfAbandoned(parent, name))),
    () => null,
  )
  return {
    path: folder,
    async remove() {
      release?.()
      await Promise.all([clearing, rm(folder, { recursive: true, force: true })])
    },
  }
}

/** The id covers an owner that has yet to take its lock; the lock covers one in another container. */
async function clearIfAbandoned(parent: string, name: string): Promise<void> {
  const [, owner] = NAME.exec(name) ?? []
  if (!owner || isAlive(Number(owner))) return
  const folder = path.join(parent, name)
  const stats = await lstat(folder)
  const isOurs = stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid)
  if (isOurs && !(await isHeld(path.join(folder, LOCK_FILE))))
    await rm(folder, { recursive: true, force: true })
}

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0)
  } catch (error) {
    return errorCode(error) !== 'ESRCH'
  }
}
