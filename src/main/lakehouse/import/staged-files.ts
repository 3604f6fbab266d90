import path from 'node:path'
import { randomUUID } from 'node:crypto'
import { createReadStream, createWriteStream } from 'node:fs'
import { mkdir, stat } from 'node:fs/promises'
import { pipeline } from 'node:stream/promises'
import type { Corrections, PreviewColumn } from '@shared/contract/import'
import { TarnError } from '@shared/errors'
import { isDeviceName } from '@shared/file-stem'
import type { Database } from '../../duckdb/database'
import {
  columnsOfHead,
  inspectFile,
  type Inspection,
  type RawFile,
  SLOW_BYTES,
  statFiles,
} from '../../ingest'
import { errorCode, orIfMissing, remove } from '../../system/files'

export interface Staged {
  id: string
  /** Its `path` is the bare name. */
  file: RawFile
}

interface Entry {
  file: RawFile
  last?: { key: string; result: Inspection }
}

/** Files on their way in. Each is copied to the scratch folder, as DuckDB cannot reach the place it came from. */
export class StagedFiles {
  private readonly staged = new Map<string, Entry>()

  constructor(private readonly database: Database) {}

  async copy(source: string, signal?: AbortSignal): Promise<Staged> {
    const stats = await orIfMissing(stat(source), null)
    if (!stats) throw new TarnError(`There is no file at ${source}.`)
    if (!stats.isFile()) throw new TarnError(`${source} is not a file.`, { hint: 'Import takes one file.' })
    return this.receive(path.basename(source), () => createReadStream(source), signal)
  }

  async receive(name: string, open: () => AsyncIterable<Buffer>, signal?: AbortSignal): Promise<Staged> {
    const id = randomUUID()
    const folder = path.join(this.database.scratch, id)
    const stored = storableName(name)
    await mkdir(folder)
    try {
      await pipeline(open(), createWriteStream(path.join(folder, stored)), { signal })
    } catch (cause) {
      await remove(folder)
      signal?.throwIfAborted()
      const hint = 'Check its permissions, and that the temporary folder has room for it.'
      throw new TarnError(`${name} cannot be copied (${errorCode(cause)}).`, { hint }, { cause })
    }
    const [file] = (await statFiles(folder, [stored])) as [RawFile]
    this.staged.set(id, { file })
    return { id, file }
  }

  file(id: string): RawFile {
    return this.entry(id).file
  }

  /** The last answer is kept, so that importing what was previewed does not examine it again. */
  async inspect(id: string, { settings, types }: Corrections, signal: AbortSignal): Promise<Inspection> {
    const entry = this.entry(id)
    const key = JSON.stringify([settings, types])
    if (entry.last?.key === key) return entry.last.result
    const result = await inspectFile(this.database, entry.file, { settings, types }, signal)
    entry.last = { key, result }
    return result
  }

  async firstValues(id: string, signal: AbortSignal): Promise<PreviewColumn[] | null> {
    const file = this.file(id)
    // The preview meets the same fault, and reports it.
    return file.size < SLOW_BYTES ? null : columnsOfHead(this.database, file, signal).catch(() => null)
  }

  async discard(id: string): Promise<void> {
    if (this.staged.delete(id)) await remove(path.join(this.database.scratch, id))
  }

  private entry(id: string): Entry {
    const entry = this.staged.get(id)
    if (!entry) throw new TarnError('This file is no longer waiting.', { hint: 'Choose it again.' })
    return entry
  }
}

/** The name as it is, unless it holds a folder, some system refuses it, or a source would pass it over. */
export function storableName(name: string): string {
  const plain =
    name
      .replace(/[\\/:*?"<>|\p{Cc}]/gu, '_')
      .replace(/^(\.|~\$)+|[. ]+$/g, '')
      .replace(/\.(crc|lock)$/i, '_$1') || 'data'
  return isDeviceName(plain) ? plain.replace(/^\w+/, '$&_') : plain
}
