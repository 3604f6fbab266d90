import { type BatchOptions, withReader } from '../../ingest/load/batches'
import { fingerprint } from '../../ingest/files/content-hash'
import { changedWhileRead, statFiles } from '../../ingest/files/raw-file'
import type { Batch, Part, ReadContext, Reader } from '../../ingest/model'
import type { Segment } from './ledger'

/** What is known of a part's bytes before they are parsed. */
export type PartRecord = Omit<Segment, 'rows' | 'rejected' | 'rejects' | 'clues' | 'extras'>

/** By the file's path. */
export type PartRecords = ReadonlyMap<string, { record: PartRecord; earlier?: Segment }>

/**
 * As `withReader`, but makes sure that `work` saw exactly the recorded bytes. DuckDB reads a file to its present
 * end, so where one has grown meanwhile, `work` runs again on a copy. Any other change is an error.
 */
export async function readSteadily<Result>(
  options: BatchOptions,
  batch: Batch,
  records: PartRecords,
  work: (context: ReadContext, reader: Reader) => Promise<Result>,
): Promise<Result> {
  const reading = withReader(options, batch, work)
  // A file that changed explains any failure to read it, so that is looked into first.
  await reading.catch(() => options.signal.throwIfAborted())
  const parts = await Promise.all(batch.parts.map((part) => recheck(options, part, records)))
  if (parts.every((part, index) => part === batch.parts[index])) return reading
  return readSteadily(options, { ...batch, parts }, records, work)
}

/** Gives the same part, unless it has to be read again. */
async function recheck({ database, signal }: BatchOptions, part: Part, records: PartRecords): Promise<Part> {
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
