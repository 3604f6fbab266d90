import { countLinesBetween, endsWithNewline, fingerprint, type Part, READER_VERSION } from '../../ingest'
import type { CheckedFiles } from './checked-files'
import type { Ledger, Segment } from './ledger'

/** What is known of a part's bytes before they are parsed. */
export type PartRecord = Omit<Segment, 'rows' | 'rejected' | 'rejects' | 'clues' | 'extras'>

/** By the file's path. */
export type PartRecords = ReadonlyMap<string, Promise<{ record: PartRecord; earlier?: Segment }>>

/** Starts to hash the parts, so that a later change can be told from an append. The first can load while the rest are hashed. */
export function recordParts(
  parts: readonly Part[],
  kept: Ledger,
  checked: CheckedFiles,
  signal: AbortSignal,
): PartRecords {
  async function recordOf(part: Part): Promise<{ record: PartRecord; earlier?: Segment }> {
    const { file, start, linesBefore = 0 } = part
    const earlier = earlierSegment(part, kept)
    const content = await fingerprint(file, earlier, signal)
    const record = {
      path: file.path,
      rowOffset: rowOffsetOf(part, kept) || undefined,
      reader: READER_VERSION,
      start,
      ...content,
      stamp: checked.extend(file, start, content) ? file.stamp : undefined,
      lines: earlier && linesBefore + (await countLinesBetween(file, start, file.size, signal)),
      appendable: await endsWithNewline(file),
      openQuote: earlier?.openQuote,
    }
    return { record, earlier }
  }
  const records = new Map(parts.map((part) => [part.file.path, recordOf(part)]))
  // A failure is met by whoever reads that part, which may be later or never.
  void Promise.allSettled(records.values())
  return records
}

/** How many row numbers of the part's path belong to files that had it before. */
export function rowOffsetOf(part: Part, kept: Ledger): number {
  const earlier = earlierSegment(part, kept)
  return earlier ? (earlier.rowOffset ?? 0) : part.rowsBefore
}

function earlierSegment({ file, start }: Part, kept: Ledger): Segment | undefined {
  return start > 0 ? kept.get(file.path)?.at(-1) : undefined
}

/** Lines are first counted when a file grows, as most files never do. */
export async function withLinesBefore(part: Part, signal: AbortSignal): Promise<Part> {
  return {
    ...part,
    linesBefore: part.linesBefore ?? (await countLinesBetween(part.file, 0, part.start, signal)),
  }
}
