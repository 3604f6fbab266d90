import { rm, writeFile } from 'node:fs/promises'
import type { Database } from '../../duckdb/database'
import { readHead } from '../decoding/file-head'
import { formatFor } from '../formats/format-table'
import { detectLayout } from '../formats/detect-layout'
import type { RawFile } from '../model'
import { type TypedCopy, typedCopy } from './typed-copy'

/** More than a layout is detected from, and than a screen shows. */
const LINES = 400

/** As `typedCopy`, of the lines at the start of a file, whose types the others may yet change. Null unless rows are lines. */
export async function typedCopyOfHead(database: Database, file: RawFile): Promise<TypedCopy | null> {
  if (!formatFor(await detectLayout(file)).lineBased) return null
  const { name, text } = await readHead(file, { name: '', spec: {} })
  const lines = Buffer.from(`${text.split('\n').slice(0, -1).slice(0, LINES).join('\n')}\n`)
  const absolute = database.scratchFile('.txt')
  await writeFile(absolute, lines)
  try {
    return await typedCopy(database, [{ ...file, path: name, absolute, size: lines.length }])
  } finally {
    await rm(absolute, { force: true })
  }
}
