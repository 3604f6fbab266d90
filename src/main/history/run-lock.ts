import { access, constants, mkdir, readFile, writeFile } from 'node:fs/promises'
import path from 'node:path'
import Sqlite from 'better-sqlite3'
import { TarnError } from '@shared/errors'
import { errorCode, exists, isRefusedWrite, orIfMissing } from '../system/files'
import { resolveInside } from '../system/paths'

// The lock is an open SQLite transaction, because the operating system ends that when its process dies.
const LOCK_FILE = '.tarn/lock.sqlite'
const HOLDER_FILE = '.tarn/lock.txt'
/** Long enough to outlast another process's `isLocked`. */
const PROBE_MS = 40

/** Takes the right to write the folder's tables, and returns the function that gives it up. */
export async function acquireLock(root: string, holder: string): Promise<() => void> {
  const [file, holderFile] = await Promise.all([
    resolveInside(root, LOCK_FILE),
    resolveInside(root, HOLDER_FILE),
  ])
  await assertWritable(root, path.dirname(file))
  const sqlite = new Sqlite(file, { timeout: PROBE_MS })
  try {
    sqlite.pragma('journal_mode = OFF')
    sqlite.exec('BEGIN EXCLUSIVE')
    await writeFile(holderFile, `${holder} (process ${process.pid})`)
    return () => void sqlite.close()
  } catch (error) {
    sqlite.close()
    if (errorCode(error) !== 'SQLITE_BUSY') throw error
    const other = (await orIfMissing(readFile(holderFile, 'utf8'), '')) || 'another Tarn'
    throw new TarnError(`This folder is being written by ${other}.`, {
      code: 'busy',
      hint: 'Try again when it has finished.',
    })
  }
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

export async function isLocked(root: string): Promise<boolean> {
  const file = await resolveInside(root, LOCK_FILE)
  if (!(await exists(file))) return false
  const sqlite = new Sqlite(file, { readonly: true, timeout: 0 })
  try {
    sqlite.pragma('schema_version')
    return false
  } catch (error) {
    return errorCode(error) === 'SQLITE_BUSY'
  } finally {
    sqlite.close()
  }
}
