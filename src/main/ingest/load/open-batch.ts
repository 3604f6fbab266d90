import { rm, writeFile } from 'node:fs/promises'
import { TarnError } from '@shared/errors'
import { assertColumnCount } from '../../system/limits'
import { assertRequiredColumns } from '../columns/match-columns'
import { contentBytes } from '../decoding/content-bytes'
import { formatFor } from '../formats/format-table'
import type { Batch, Field, Part, ReadContext, Reader } from '../model'
import type { BatchOptions } from './batches'

export type BatchWork<Result> = (context: ReadContext, reader: Reader) => Promise<Result>

/** Makes a copy of a part that DuckDB can read, at `target`. */
export type CopyPart = (part: Part, target: string) => Promise<Part>

/**
 * Opens a batch once, on a connection of its own, and checks that each file has the required columns.
 * The files are read where they lie, unless `copy` is given.
 */
export async function openBatch<Result>(
  { database, source, signal }: BatchOptions,
  batch: Batch,
  work: BatchWork<Result>,
  copy?: CopyPart,
): Promise<Result> {
  const scratch: string[] = []
  const scratchFile = (): string => {
    const file = database.scratchFile('.txt')
    scratch.push(file)
    return file
  }
  const parts: Part[] = []
  try {
    for (const part of batch.parts) {
      parts.push(await (copy ? copy(part, scratchFile()) : withoutLaterBytes(part, scratchFile, signal)))
    }
    return await database.withConnection({ signal }, async (connection) => {
      const copied = copy !== undefined
      const context = { connection, source: source.name, spec: source.spec, signal, scratchFile, copied }
      const reader = await formatFor(batch.layout).open(context, { ...batch, parts })
      const checked = new Set<Field[]>()
      for (const [index, part] of parts.entries()) {
        const fields = reader.fields[index] ?? []
        if (checked.has(fields)) continue
        if (part.start === 0) checked.add(fields)
        assertColumnCount(part.file.path, fields.filter((field) => !field.nested).length)
        assertRequiredColumns(source.name, source.spec, part, fields)
      }
      return work(context, reader)
    })
  } catch (error) {
    throw signal.aborted ? error : blameFile(error, parts, scratch)
  } finally {
    await Promise.all(scratch.map((file) => rm(file, { force: true })))
  }
}

/** DuckDB would read a whole file to its end. The new lines of a grown one are always copied out. */
async function withoutLaterBytes(part: Part, scratchFile: () => string, signal: AbortSignal): Promise<Part> {
  const { file, start } = part
  if (file.fullSize === undefined || start > 0) return part
  const absolute = scratchFile()
  await writeFile(absolute, contentBytes(file), { signal })
  return { ...part, file: { ...file, absolute } }
}

/** Turns DuckDB's complaint about a raw file into one that names it as the user knows it. */
function blameFile(error: unknown, parts: readonly Part[], scratch: readonly string[]): unknown {
  if (error instanceof TarnError || !(error instanceof Error)) return error
  const [message = ''] = error.message.split('\n')
  const aboutInput = /^Invalid (Input )?Error/.test(message) || scratch.some((file) => message.includes(file))
  const part =
    parts.find(({ file }) => message.includes(file.absolute)) ??
    (parts.length === 1 && aboutInput ? parts[0] : undefined)
  if (!part) return error
  const cause = message.replace(/^[\w ]*Error: /, '').replaceAll(part.file.absolute, part.file.path)
  return new TarnError(
    `The file cannot be read: ${cause}`,
    { file: part.file.path, hint: 'Mend it or move it away, then run again.' },
    { cause: error },
  )
}
