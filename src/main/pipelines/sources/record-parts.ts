import { countLinesBetween, endsWithNewline, fingerprint, type Part, READER_VERSION } from '../../ingest'
import type { CheckedFiles } from './checked-files'
import type { Ledger, Segment } from './ledger'

/** What is known of a part's bytes before they are parsed. */
export type PartRecord = Omit<Segment, 'rows' | 'rejected' | 'rejects' | 'clues' | 'extras'>

/** By the file's path. */
export type PartRecords = ReadonlyMap<string, { record: PartRecord; earlier?: Segment }>

/** Hashes the parts before anything else reads them, so that a later change can be told from an append. */
export async function recordParts(
  parts: readonly Part[],
  kept: Ledger,
  checked: CheckedFiles,
  signal: AbortSignal,
): Promise<PartRecords> {
  const entries = parts.map(async ({ file, start, rowsBefore, linesBefore = 0 }) => {
    const earlier = start > 0 ? kept.get(file.path)?.at(-1) : undefined
    const content = await fingerprint(file, earlier, signal)
    const record = {
      path: file.path,
      rowOffset: earlier ? earlier.rowOffset : rowsBefore || undefined,
      reader: READER_VERSION,
      start,
      ...content,
      stamp: checked.extend(file, start, content) ? file.stamp : undefined,
      lines: earlier && linesBefore + (await countLinesBetween(file, start, file.size, signal)),
      appendable: await endsWithNewline(file),
      openQuote: earlier?.openQuote,
    }
    return [file.path, { record, earlier }] as const
  })
  return new Map(await Promise.all(entries))
}

/** Lines are first counted when a file grows, as most files never do. */
export async function withLinesBefore(part: Part, signal: AbortSignal): Promise<Part> {
  return {
    ...part,
    linesBefore: part.linesBefore ?? (await countLinesBetween(part.file, 0, part.start, signal)),
  }
}
