import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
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
export function temporaryFolder(files: Files = {}, parent = os.tmpdir()) {
  const root = realpathSync(mkdtempSync(path.join(parent, 'tarn-test-')))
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

/**
 * The cases of `../shared/delta/cases.json` that `keep` selects. Where that is absent, it gives `count` blanks for the
 * caller to skip, so that the number of skipped tests is true.
 */
export function sharedDeltaCases(count: number, keep: (found: DeltaCase) => boolean): DeltaCase[] {
  if (!hasShared)
    return Array.from({ length: count }, (_, index) => ({
      name: `table ${index + 1}`,
      features: [],
      expect: {},
    }))
  const all: DeltaCase[] = JSON.parse(readFileSync(path.join(sharedFolder, 'delta/cases.json'), 'utf8'))
  const cases = all.filter(keep)
  if (cases.length !== count) throw new Error(`There are ${cases.length} such cases now. Update the count.`)
  return cases
}

export interface DeltaCase {
  name: string
  features: string[]
  expect: { rows?: number; data?: string; error?: string }
}
