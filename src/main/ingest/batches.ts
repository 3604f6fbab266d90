import { rm } from 'node:fs/promises'
import { TarnError } from '@shared/errors'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Database } from '../duckdb/database'
import { openCsv } from './csv-reader'
import { openJson } from './json-reader'
import { detectLayout, type Layout, type LayoutSource, notUtf8 } from './layout'
import { assertRequiredColumns } from './match-columns'
import { openParquet } from './parquet-reader'
import type { Batch, Part, ReadContext, Reader } from './reader'

/** A part of this size has a scan of its own, which numbers its rows as they stream by. */
const BIG_BYTES = 4 * 2 ** 20
const BATCH_BYTES = 16 * 2 ** 20

const maxParts: Record<Layout['format'], number> = {
  csv: 5000,
  'json-lines': 5000,
  'json-document': 5000,
  parquet: 64,
  empty: 5000,
}

/** Puts small parts of one layout together, in the order given. */
export async function planBatches(parts: readonly Part[], source: LayoutSource): Promise<Batch[]> {
  const detected = await Promise.allSettled(
    parts.map(async (part) => ({ part, layout: await detectLayout(part.file, source) })),
  )
  const batches: Batch[] = []
  const filling = new Map<string, { batch: Batch; bytes: number }>()
  for (const result of detected) {
    if (result.status === 'rejected') throw result.reason
    const { part, layout } = result.value
    const bytes = part.file.size - part.start
    const key = JSON.stringify(layout)
    const open = bytes < BIG_BYTES ? filling.get(key) : undefined
    if (open && open.bytes + bytes <= BATCH_BYTES && open.batch.parts.length < maxParts[layout.format]) {
      open.batch.parts.push(part)
      open.bytes += bytes
    } else {
      const batch = { layout, parts: [part] }
      batches.push(batch)
      if (bytes < BIG_BYTES) filling.set(key, { batch, bytes })
    }
  }
  return batches
}

export interface BatchOptions {
  database: Database
  source: { name: string; spec: SourceSpec }
  signal: AbortSignal
}

/** Opens a batch on a connection of its own, and checks that each file has the required columns. */
export async function withReader<Result>(
  { database, source, signal }: BatchOptions,
  batch: Batch,
  work: (context: ReadContext, reader: Reader) => Promise<Result>,
): Promise<Result> {
  const scratch: string[] = []
  const scratchFile = (): string => {
    const file = database.scratchFile('.txt')
    scratch.push(file)
    return file
  }
  try {
    return await database.withConnection({ signal }, async (connection) => {
      const context = { connection, source: source.name, spec: source.spec, signal, scratchFile }
      const reader = await openReader(context, batch)
      for (const [index, part] of batch.parts.entries()) {
        assertRequiredColumns(source.name, source.spec, part, reader.fields[index] ?? [])
      }
      return work(context, reader)
    })
  } catch (error) {
    throw signal.aborted ? error : blameFile(error, batch.parts, scratch)
  } finally {
    await Promise.all(scratch.map((file) => rm(file, { force: true })))
  }
}

function openReader(context: ReadContext, { layout, parts }: Batch): Reader | Promise<Reader> {
  switch (layout.format) {
    case 'csv':
      return openCsv(context, { layout, parts })
    case 'json-lines':
    case 'json-document':
      return openJson(context, { layout, parts })
    case 'parquet':
      return openParquet(context, { layout, parts })
    case 'empty': {
      const none = `SELECT 0 AS part, 0 AS position, 0 AS line, '' AS text, '' AS fault LIMIT 0`
      return { fields: parts.map(() => []), quick: null, careful: () => Promise.resolve(none) }
    }
  }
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
  if (/UTF-?8/i.test(message)) return notUtf8(part.file)
  const cause = message.replace(/^[\w ]*Error: /, '').replaceAll(part.file.absolute, part.file.path)
  return new TarnError(
    `The file cannot be read: ${cause}`,
    { file: part.file.path, hint: 'Mend it or move it away, then run again.' },
    { cause: error },
  )
}
