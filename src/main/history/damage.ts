import { copyFileSync, existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import Sqlite from 'better-sqlite3'
import { errorCode } from '../system/files'
import { nativePath } from '../system/long-paths'
import { formatVersion } from './migrations'

export const SET_ASIDE_PREFIX = 'damaged-history-'
const JOURNAL = '-journal'

/** What this process last found of each history file, so that one check serves many runs. */
export const findings = new Map<string, 'sound' | 'damaged'>()

/** Whether the fault lies in the file's content. A full disk, a lock or a newer format does not. */
export function isDamage(error: unknown): boolean {
  const code = errorCode(error) ?? ''
  if (code === 'SQLITE_NOTADB' || code.startsWith('SQLITE_CORRUPT')) return true
  return code === 'SQLITE_ERROR' && /no such|malformed|already exists|unsupported file/.test(String(error))
}

/**
 * Reads without writing beside the file. SQLite must undo a write that a crash cut short before it can read,
 * and deletes the journal as it does, so that happens on a copy.
 */
export function inspect<Result>(file: string, read: (sqlite: Sqlite.Database) => Result): Result {
  try {
    return withDatabase(file, true, read)
  } catch (error) {
    if (errorCode(error) !== 'SQLITE_READONLY_ROLLBACK') throw error
  }
  const folder = mkdtempSync(path.join(tmpdir(), 'tarn-history-'))
  try {
    const copy = path.join(folder, path.basename(file))
    for (const suffix of [JOURNAL, ''])
      if (existsSync(file + suffix)) copyFileSync(file + suffix, copy + suffix)
    return withDatabase(copy, false, read)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

export function needsCheck(file: string): boolean {
  return findings.get(file) !== 'sound' || existsSync(file + JOURNAL)
}

/** Reads every page, and the JSON that SQLite's own check takes for any text. */
export function isSound(file: string): boolean {
  if (!existsSync(file)) return true
  try {
    return inspect(file, (sqlite) => {
      if (formatVersion(sqlite) === 0) return true
      if (sqlite.pragma('quick_check(1)', { simple: true }) !== 'ok') return false
      sqlite.prepare('SELECT count(json(error)) FROM runs').get()
      sqlite
        .prepare('SELECT count(json(error)), count(json(expectations)), count(json(warnings)) FROM steps')
        .get()
      return true
    })
  } catch (error) {
    if (isDamage(error)) return false
    throw error
  }
}

/** Moves the file, with its journal, into a new folder beside it. */
export function setAside(file: string): void {
  const day = new Date().toISOString().slice(0, 10)
  const folder = mkdtempSync(path.join(path.dirname(file), `${SET_ASIDE_PREFIX}${day}-`))
  // The journal goes first: SQLite would delete one that a crash left without its file.
  for (const part of [file + JOURNAL, file]) {
    if (existsSync(part)) renameSync(part, path.join(folder, path.basename(part)))
  }
}

function withDatabase<Result>(
  file: string,
  readonly: boolean,
  read: (sqlite: Sqlite.Database) => Result,
): Result {
  const sqlite = new Sqlite(nativePath(file), { readonly })
  try {
    sqlite.pragma('trusted_schema = OFF')
    return read(sqlite)
  } finally {
    sqlite.close()
  }
}
