import { TarnError } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import { type ColumnOrigins, columnOrigins } from '../columns/column-origins'
import { assertSettled, type Survey, surveyValues } from '../columns/survey'
import { NotUtf8 } from '../decoding/decode-text'
import { plainCopy } from '../decoding/plain-copy'
import { UTF8, WINDOWS_1252 } from '../decoding/storage'
import { type Fingerprint, fingerprint } from '../files/content-hash'
import { changedWhileRead, statFiles } from '../files/raw-file'
import { formatFor } from '../formats/format-table'
import { LONE_RETURN } from '../formats/text-lines'
import type { Batch, Part, ReadContext, Reader, Storage } from '../model'
import { type BatchOptions, isOneBigPart } from './batches'
import { type BatchWork, openBatch } from './open-batch'
import {
  NOT_PLAIN,
  type PartCounts,
  quickRowsSql,
  type RowRequest,
  stageAsWritten,
  type StagedRows,
  stagedRows,
  stagePlainlySql,
} from './typed-rows'

// Every second attempt at reading a batch is made here, and nowhere else. From the outside in:
//
//   a file grew while it was read             its recorded bytes are copied out, and read again
//   bytes past its head are not plain UTF-8   a decoded copy is read, as UTF-8 and then as Windows-1252
//   the quick scan meets a row to judge       the careful scan sorts each row into loaded or rejected
//   a value is not in its plain form          all values are surveyed, and read as they are written
//
// What only the caller can mend comes back as a value: see `BatchOutcome`.

/** The hash of the bytes that are to be read of each file, by its path, and of those read before them. */
export type RecordedBytes = ReadonlyMap<string, { record: { hash: string }; earlier?: Fingerprint }>

/** Where the rows of a batch go. */
export interface RowSink<Written> {
  /** May be called again after it has failed. */
  writeRows(connection: Connection, select: string): Promise<Written>
  /** The rows of each part in what was written. */
  countRows(connection: Connection, written: Written, parts: readonly Part[]): Promise<number[]>
  /** Gives the name under which they are kept. */
  writeRejected(connection: Connection, select: string): Promise<string>
}

export interface LoadedBatch<Written> {
  kind: 'loaded'
  written: Written
  counts: Map<number, Partial<PartCounts>>
  rejects?: string
  surveys?: readonly Survey[]
  /** Whether the files can be read on from their ends, should they grow. */
  resumable: boolean
  /** By part. */
  origins: ColumnOrigins[]
}

/** With `needs-survey`, a grown file's new lines may change how its earlier ones are read, and nothing was written. */
export type BatchOutcome<Written> = LoadedBatch<Written> | { kind: 'needs-survey' }

/** Reads exactly the recorded bytes of a batch into `sink`. */
export function loadBatch<Written>(
  options: BatchOptions,
  batch: Batch,
  records: RecordedBytes,
  request: RowRequest,
  sink: RowSink<Written>,
): Promise<BatchOutcome<Written>> {
  return readSteadily(options, batch, records, async (context, reader) => {
    const { connection } = context
    const originsOf = new Map(
      [...new Set(reader.fields)].map((fields) => [fields, columnOrigins(context.spec, fields)]),
    )
    const loaded = {
      origins: reader.fields.map((fields) => originsOf.get(fields) ?? {}),
      kind: 'loaded',
      resumable: !context.copied && formatFor(batch.layout).lineBased,
    } as const
    const quick = await writeQuickly(
      options,
      context,
      quickRowsSql(context.spec, reader, request),
      request,
      sink,
    )
    if (quick) {
      const rows = await sink.countRows(connection, quick, request.parts)
      return {
        ...loaded,
        written: quick,
        counts: new Map(rows.map((count, part) => [part, { rows: count }])),
      }
    }
    const staged = await stageRows(context, reader, request)
    if (!staged) return { kind: 'needs-survey' }
    const { counts, surveys } = staged
    const written = await sink.writeRows(connection, staged.loaded)
    const rejected = [...counts.values()].some((part) => part.rejected > 0)
    const rejects = rejected ? await sink.writeRejected(connection, staged.rejected) : undefined
    return { ...loaded, written, counts, surveys, rejects }
  })
}

export function surveyBatch(options: BatchOptions, batch: Batch, records: RecordedBytes): Promise<Survey[]> {
  return readSteadily(options, batch, records, (context, reader) =>
    surveyValues(context, reader, batch.parts),
  )
}

async function writeQuickly<Written>(
  { database, signal }: BatchOptions,
  { connection }: ReadContext,
  select: string | null,
  { parts }: RowRequest,
  sink: RowSink<Written>,
): Promise<Written | null> {
  if (select === null) return null
  const writing = isOneBigPart(parts)
    ? database.withConnection({ signal, singleThreaded: true }, (own) => sink.writeRows(own, select))
    : sink.writeRows(connection, select)
  // Whatever went wrong, the careful way either copes with it or meets it again and can name it.
  const written = await writing.catch(() => null)
  signal.throwIfAborted()
  return written
}

/** Sorts every row into loaded or rejected. Null where the new lines of a grown file need a survey. */
export async function stageRows(
  context: ReadContext,
  reader: Reader,
  request: RowRequest,
): Promise<StagedRows | null> {
  const plainly = await stagePlainlySql(context, reader, request)
  try {
    if (plainly) return await context.connection.run(plainly).then(() => stagedRows(context, request))
  } catch (error) {
    if (!(error instanceof Error && error.message.includes(NOT_PLAIN))) throw error
  }
  let { surveys } = request
  if (!surveys && request.parts.some(({ start }) => start > 0)) return null
  if (!surveys) assertSettled((surveys = await surveyValues(context, reader, request.parts)))
  await stageAsWritten(context, reader, request, surveys)
  return stagedRows(context, { ...request, surveys })
}

/** Opens a batch where it lies if that can be done, and otherwise from decoded copies. */
export async function withReader<Result>(
  options: BatchOptions,
  batch: Batch,
  work: BatchWork<Result>,
): Promise<Result> {
  const { source, signal } = options
  const { layout } = batch
  if (!layout.storage) {
    try {
      return await openBatch(options, batch, work)
    } catch (error) {
      if (signal.aborted || layout.format === 'parquet' || !needsDecoding(error)) throw error
    }
  }
  const storage = layout.storage ?? { encoding: UTF8, guessed: !source.spec.encoding }
  const copyAs = (part: Part, target: string, as: Storage): Promise<Part> =>
    plainCopy(part, as, formatFor(layout).plainContent(part.file, as, source), target, signal)
  return openBatch(options, batch, work, (part, target) =>
    copyAs(part, target, storage).catch((error: unknown) => {
      if (!(error instanceof NotUtf8)) throw error
      return copyAs(part, target, { ...storage, encoding: WINDOWS_1252 })
    }),
  )
}

/** Only a file's start is examined beforehand. DuckDB meets another encoding or line ending further on. */
function needsDecoding(failure: unknown): boolean {
  const error = failure instanceof TarnError ? failure.cause : failure
  return error instanceof Error && (error.message.includes(LONE_RETURN) || /UTF-?8/i.test(error.message))
}

/**
 * As `withReader`, but makes sure that `work` saw exactly the recorded bytes. DuckDB reads a file to its present
 * end, so where one has grown meanwhile, `work` runs again on a copy. Any other change is an error.
 */
async function readSteadily<Result>(
  options: BatchOptions,
  batch: Batch,
  records: RecordedBytes,
  work: BatchWork<Result>,
): Promise<Result> {
  const reading = withReader(options, batch, work)
  // A file that changed explains any failure to read it, so that is looked into first.
  await reading.catch(() => options.signal.throwIfAborted())
  const parts = await Promise.all(batch.parts.map((part) => recheck(options, part, records)))
  if (parts.every((part, index) => part === batch.parts[index])) return reading
  return readSteadily(options, { ...batch, parts }, records, work)
}

/** Gives the same part, unless it has to be read again. */
async function recheck(
  { database, signal }: BatchOptions,
  part: Part,
  records: RecordedBytes,
): Promise<Part> {
  const { file, start } = part
  const [now] = await statFiles(database.root, [file.path])
  if (now?.stamp === file.stamp) return part
  if (!now || now.size < file.size) throw changedWhileRead(file)
  const { record, earlier } = records.get(file.path) ?? {}
  const onDisk = { ...file, content: undefined }
  if ((await fingerprint(onDisk, earlier, signal)).hash !== record?.hash) throw changedWhileRead(file)
  const wasBounded = start > 0 || file.fullSize !== undefined || now.size === file.size
  return wasBounded ? part : { ...part, file: { ...file, fullSize: now.size } }
}
