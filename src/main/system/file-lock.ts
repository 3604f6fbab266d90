import Sqlite from 'better-sqlite3'
import { errorCode, exists } from './files'
import { nativePath } from './long-paths'

// A lock is an open SQLite transaction, because the operating system ends that when its process dies.

export type Release = () => void

/** Null where someone else has the lock, or is asking about it this instant. */
export function tryLock(file: string): Release | null {
  const sqlite = new Sqlite(nativePath(file), { timeout: 0 })
  try {
    sqlite.pragma('journal_mode = MEMORY')
    sqlite.exec('BEGIN EXCLUSIVE')
    return () => void sqlite.close()
  } catch (error) {
    sqlite.close()
    if (errorCode(error) === 'SQLITE_BUSY') return null
    throw error
  }
}

/** Writes nothing. */
export async function isHeld(file: string): Promise<boolean> {
  if (!(await exists(file))) return false
  const sqlite = new Sqlite(nativePath(file), { readonly: true, timeout: 0 })
  try {
    sqlite.pragma('schema_version')
    return false
  } catch (error) {
    return errorCode(error) === 'SQLITE_BUSY'
  } finally {
    sqlite.close()
  }
}
