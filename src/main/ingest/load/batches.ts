import { rm, writeFile } from 'node:fs/promises'
import pLimit from 'p-limit'
import { TarnError } from '@shared/errors'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Database } from '../../duckdb/database'
import { assertColumnCount } from '../../system/limits'
import { openCsv } from '../formats/csv/csv-reader'
import { contentBytes } from '../decoding/content-bytes'
import { plainCopy } from '../decoding/plain-copy'
import { openJson } from '../formats/json/json-reader'
import { detectLayout, type Layout, type LayoutSource } from '../formats/detect-layout'
import { assertRequiredColumns } from '../columns/match-columns'
import { openParquet } from '../formats/parquet/parquet-reader'
import { type Batch, batchBytes, type Field, type Part, type ReadContext, type Reader } from '../model'
import { LONE_RETURN } from '../formats/text-lines'
import { sheetReader } from '../formats/xlsx/sheet-reader'

/** A part of this size has a scan of its own, which numbers its rows as they stream by. */
const BIG_BYTES = 4 * 2 ** 20
const BATCH_BYTES = 16 * 2 ** 20
/** About how much a gzip file or a workbook grows when it is unpacked. */
const PACKING = 8
const DETECTIONS_AT_ONCE = 8

const maxParts: Record<Layout['format'], number> = {
  csv: 5000,
  'json-lines': 5000,
  'json-document': 5000,
  parquet: 64,
  empty: 5000,
}

/** Puts small parts of one layout together, in the order given. */
export async function planBatches(parts: readonly Part[], source: LayoutSource): Promise<Batch[]> {
  const limit = pLimit(DETECTIONS_AT_ONCE)
  const detected = await Promise.allSettled(
    parts.map(async (part) => ({ part, layout: await limit(detectLayout, part.file, source) })),
  )
  const batches: Batch[] = []
  const filling = new Map<string, { batch: Batch; bytes: number }>()
  for (const result of detected) {
    if (result.status === 'rejected') throw result.reason
    const { part, layout } = result.value
    const isPacked = layout.storage?.gzip || layout.storage?.workbook
    const bytes = (part.file.size - part.start) * (isPacked ? PACKING : 1)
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

export function isOneBigPart(parts: readonly Part[]): boolean {
  return parts.length === 1 && batchBytes(parts) >= BIG_BYTES
}

export interface BatchOptions {
  database: Database
  source: { name: string; spec: SourceSpec }
  signal: AbortSignal
}

/** Opens a batch on a connection of its own, and checks that each file has the required columns. */
export function withReader<Result>(
  options: BatchOptions,
  batch: Batch,
  work: (context: ReadContext, reader: Reader) => Promise<Result>,
): Promise<Result> {
  return readBatch(options, batch, work, batch.layout.storage !== undefined)
}

async function readBatch<Result>(
  options: BatchOptions,
  batch: Batch,
  work: (context: ReadContext, reader: Reader) => Promise<Result>,
  copied: boolean,
): Promise<Result> {
  const { database, source, signal } = options
  const { layout } = batch
  const scratch: string[] = []
  const scratchFile = (): string => {
    const file = database.scratchFile('.txt')
    scratch.push(file)
    return file
  }
  const parts: Part[] = []
  try {
    for (const part of batch.parts) {
      if (copied) parts.push(await plainCopy(part, layout, source, scratchFile(), signal))
      else parts.push(await withoutLaterBytes(part, scratchFile, signal))
    }
    return await database.withConnection({ signal }, async (connection) => {
      const context = { connection, source: source.name, spec: source.spec, signal, scratchFile, copied }
      const reader = await openReader(context, { ...batch, parts })
      const checked = new Set<Field[]>()
      for (const [index, part] of parts.entries()) {
        const fields = reader.fields[index] ?? []
        if (checked.has(fields)) continue
        if (part.start === 0) checked.add(fields)
        assertColumnCount(part.file.path, fields.filter((field) => !field.nested).length)
        assertRequiredColumns(source.name, source.spec, part, fields)
      }
      return work(context, layout.storage?.workbook ? sheetReader(reader) : reader)
    })
  } catch (error) {
    if (signal.aborted) throw error
    if (copied || layout.format === 'parquet' || !needsDecoding(error)) throw blameFile(error, parts, scratch)
  } finally {
    await Promise.all(scratch.map((file) => rm(file, { force: true })))
  }
  return readBatch(options, batch, work, true)
}

/** DuckDB would read a whole file to its end. The new lines of a grown one are always copied out. */
async function withoutLaterBytes(part: Part, scratchFile: () => string, signal: AbortSignal): Promise<Part> {
  const { file, start } = part
  if (file.fullSize === undefined || start > 0) return part
  const absolute = scratchFile()
  await writeFile(absolute, contentBytes(file, false), { signal })
  return { ...part, file: { ...file, absolute } }
}

/** Only a file's start is examined beforehand. DuckDB meets another encoding or line ending further on. */
function needsDecoding(error: unknown): boolean {
  if (error instanceof TarnError || !(error instanceof Error)) return false
  return error.message.includes(LONE_RETURN) || /UTF-?8/i.test(error.message)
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
  const cause = message.replace(/^[\w ]*Error: /, '').replaceAll(part.file.absolute, part.file.path)
  return new TarnError(
    `The file cannot be read: ${cause}`,
    { file: part.file.path, hint: 'Mend it or move it away, then run again.' },
    { cause: error },
  )
}
