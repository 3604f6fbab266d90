import { appendFileSync, mkdirSync } from 'node:fs'
import path from 'node:path'
import { inspect } from 'node:util'
import { userDataFolder } from '../lakehouse/data-folder'

export const logFile = path.join(userDataFolder(), 'tarn.log')

/** Synchronous, because the process may be about to end. */
export function logError(error: unknown): void {
  const entry = `${new Date().toISOString()} ${inspect(error)}\n`
  process.stderr.write(entry)
  try {
    mkdirSync(path.dirname(logFile), { recursive: true })
    appendFileSync(logFile, entry)
  } catch {
    // The entry has gone to stderr, and there is nowhere else to report this.
  }
}
