import { rm, writeFile } from 'node:fs/promises'
import type { Database } from '../../duckdb/database'
import { readHead } from '../decoding/file-head'
import { formatFor } from '../formats/format-table'
import { detectLayout } from '../formats/detect-layout'
import type { RawFile } from '../model'
import { type TypedCopy, typedCopy } from './typed-copy'

/** As `typedCopy`, of the lines at the start of a file, whose types the others may yet change. Null unless rows are lines. */
export async function typedCopyOfHead(database: Database, file: RawFile): Promise<TypedCopy | null> {
  if (!formatFor(await detectLayout(file)).lineBased) return null
  const { name, text } = await readHead(file, { name: '', spec: {} })
  const lines = Buffer.from(text.slice(0, text.lastIndexOf('\n') + 1))
  const absolute = database.scratchFile('.txt')
  await writeFile(absolute, lines)
  try {
    return await typedCopy(database, [{ ...file, path: name, absolute, size: lines.length }])
  } finally {
    await rm(absolute, { force: true })
  }
}
