import { type Fingerprint, fingerprint } from '../files/content-hash'
import { changedWhileRead, statFiles } from '../files/raw-file'
import type { Part } from '../model'
import type { BatchOptions } from './batches'

/** The hash of the bytes that are to be read of each file, by its path, and of those read before them. */
export type RecordedBytes = ReadonlyMap<string, Promise<{ record: { hash: string }; earlier?: Fingerprint }>>

/** Gives the same part, unless it has to be read again. */
export async function recheckPart(
  { database, signal }: BatchOptions,
  part: Part,
  records: RecordedBytes,
): Promise<Part> {
  const { file, start } = part
  const [now] = await statFiles(database.root, [file.path])
  if (now?.stamp === file.stamp) return part
  if (!now || now.size < file.size) throw changedWhileRead(file)
  const { record, earlier } = (await records.get(file.path)) ?? {}
  const onDisk = { ...file, content: undefined }
  if ((await fingerprint(onDisk, earlier, signal)).hash !== record?.hash) throw changedWhileRead(file)
  const wasBounded = start > 0 || file.fullSize !== undefined || now.size === file.size
  return wasBounded ? part : { ...part, file: { ...file, fullSize: now.size } }
}
