import { rm, writeFile } from 'node:fs/promises'
import type { PreviewColumn } from '@shared/contract/import'
import type { Database } from '../../duckdb/database'
import { readHead } from '../decoding/file-head'
import { formatFor } from '../formats/format-table'
import { detectLayout } from '../formats/detect-layout'
import type { RawFile } from '../model'
import { inspectFile } from './inspect-file'
import { type TypedCopy, typedCopy } from './typed-copy'

// The lines at the start of a file can be shown while the rest is read, which may yet change their types.

/** Less is read about as soon as its first lines would be. A packed file holds several times its size. */
export const SLOW_BYTES = 2 ** 20
/** More than a layout is detected from, and than a screen shows. */
const LINES = 400

/** As `typedCopy`, of a file's first lines. Null unless rows are lines. */
export function typedCopyOfHead(database: Database, file: RawFile): Promise<TypedCopy | null> {
  return withHead(database, file, (head) => typedCopy(database, [head]))
}

/** The columns that `inspectFile` finds in a file's first lines. Null unless rows are lines. */
export function columnsOfHead(
  database: Database,
  file: RawFile,
  signal: AbortSignal,
): Promise<PreviewColumn[] | null> {
  return withHead(database, file, async (head) => {
    const { preview } = await inspectFile(database, head, { settings: {}, types: [] }, signal)
    return preview.columns
  })
}

async function withHead<Result>(
  database: Database,
  file: RawFile,
  work: (head: RawFile) => Promise<Result>,
): Promise<Result | null> {
  if (!formatFor(await detectLayout(file)).lineBased) return null
  const { name, text } = await readHead(file, { name: '', spec: {} })
  const lines = Buffer.from(`${text.split('\n').slice(0, -1).slice(0, LINES).join('\n')}\n`)
  const absolute = database.scratchFile('.txt')
  await writeFile(absolute, lines)
  try {
    return await work({ ...file, path: name, absolute, size: lines.length })
  } finally {
    await rm(absolute, { force: true })
  }
}
