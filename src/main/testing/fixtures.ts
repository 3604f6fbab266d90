import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { onTestFinished } from 'vitest'
import { Database, type DatabaseOptions } from '../duckdb/database'

/** Other people's data, read in place beside the checkout. Tests that need it skip where it is absent. */
export const sharedFolder = path.resolve(import.meta.dirname, '../../../../shared')
export const hasShared = existsSync(path.join(sharedFolder, 'samples'))

export type Files = Record<string, string | Uint8Array>

export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true })
    writeFileSync(path.join(root, name), content)
  }
}

/** A folder with these files, removed when the test ends. */
export function temporaryFolder(files: Files = {}) {
  const root = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'tarn-test-')))
  onTestFinished(() => rmSync(root, { recursive: true, force: true }))
  writeFiles(root, files)
  return root
}

/** A database confined to `root`, closed when the test ends. */
export async function openDatabase(root = temporaryFolder(), options?: DatabaseOptions) {
  const database = await Database.open(root, options)
  onTestFinished(() => database.close())
  return database
}
