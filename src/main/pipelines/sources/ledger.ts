import { z } from 'zod'
import { TarnError } from '@shared/errors'
import type { DataFile, Snapshot } from '../../delta/types'
import { comparePaths, type ExtraColumn, mergeExtraColumns } from '../../ingest'

// Each data file of a bronze table lists, in a tag of its `add` action, the raw bytes that it holds. What has
// been loaded is thus a function of the live files, and no crash can separate it from the rows.

const LEDGER_TAG = 'tarn.ledger'
const LEDGER_VERSION = 1

const segmentSchema = z.object({
  path: z.string(),
  /** The byte range. A file has more than one segment once it has grown. */
  start: z.number(),
  end: z.number(),
  /** The file's, where all the bytes up to `end` were read or compared under it. */
  stamp: z.string().optional(),
  /** With `end`, the fingerprint of the file so far. Its last segment thus speaks for the earlier ones. */
  hash: z.string(),
  chain: z.string().optional(),
  head: z.string().optional(),
  /** How many lines the file has up to `end`. Absent until it has grown. */
  lines: z.int().optional(),
  rows: z.number(),
  rejected: z.number(),
  /** Whether the bytes end with a complete row of a line-based file. */
  appendable: z.boolean(),
  /** Whether some line up to `end` leaves a quote open, which a later one could close. */
  openQuote: z.boolean().optional(),
  /** The names of the files under `_tarn/` that hold the rejected rows. */
  rejects: z.array(z.string().regex(/^[\w-]+\.parquet$/)).optional(),
  /** How the file writes numbers and dates, up to the end of these bytes. Absent where all are plain. */
  clues: z.array(z.tuple([z.string(), z.int()])).optional(),
  extras: z
    .array(
      z.object({
        name: z.string(),
        type: z
          .string()
          .regex(/^[a-z]+(\(\d+,\d+\))?$/)
          .nullable(),
      }),
    )
    .optional(),
})

const tagSchema = z.object({ version: z.literal(LEDGER_VERSION), segments: z.array(segmentSchema) })

export type Segment = z.infer<typeof segmentSchema>

/** The segments of each raw file, in order, by its path. */
export type Ledger = ReadonlyMap<string, readonly Segment[]>

const parsed = new WeakMap<DataFile, Segment[]>()

export function withSegments(file: DataFile, segments: readonly Segment[]): DataFile {
  return { ...file, tags: { ...file.tags, ...ledgerTags(segments) } }
}

export function hasLedger(file: DataFile): boolean {
  return file.tags?.[LEDGER_TAG] !== undefined
}

export function segmentsOf(file: DataFile): Segment[] {
  const tag = file.tags?.[LEDGER_TAG]
  const segments = parsed.get(file) ?? (tag === undefined ? [] : parseTag(tag))
  parsed.set(file, segments)
  return segments
}

export function readLedger(snapshot: Snapshot | null): Ledger {
  const ledger = new Map<string, Segment[]>()
  for (const segment of (snapshot?.files ?? []).flatMap(segmentsOf).sort((a, b) => a.start - b.start)) {
    if (!ledger.get(segment.path)?.push(segment)) ledger.set(segment.path, [segment])
  }
  return ledger
}

/** The tags for one data file that takes the place of `files`. Undefined unless each has a ledger. */
export function mergedLedgerTags(files: readonly DataFile[]): DataFile['tags'] {
  if (!files.every(hasLedger)) return undefined
  const merged: Segment[] = []
  const ordered = files.flatMap(segmentsOf).sort((a, b) => comparePaths(a.path, b.path) || a.start - b.start)
  for (const segment of ordered) {
    const previous = merged.at(-1)
    // An unfinished end stays apart, so that it alone is read again when the file grows.
    const continues = previous?.path === segment.path && previous.end === segment.start && segment.appendable
    if (continues) merged[merged.length - 1] = joined(previous, segment)
    else merged.push(segment)
  }
  return ledgerTags(merged)
}

/** The names of the files under `_tarn/` that a data file refers to. */
export function rejectsFilesOf(file: DataFile): string[] {
  return [...new Set(segmentsOf(file).flatMap(({ rejects = [] }) => rejects))]
}

/** The table's extra columns: the same however the files were batched, and whenever they came. */
export function extraColumnsOf(
  segments: readonly Pick<Segment, 'path' | 'start' | 'extras'>[],
): ExtraColumn[] {
  const ordered = segments
    .filter(({ extras }) => extras)
    .sort((a, b) => comparePaths(a.path, b.path) || a.start - b.start)
  return mergeExtraColumns(ordered.flatMap(({ extras = [] }) => extras))
}

/** The segment after which a grown file is read on. An unfinished last one is read again. */
export function resumePoint(segments: readonly Segment[]): Segment | undefined {
  return segments.findLast(({ appendable }) => appendable)
}

export function total(segments: readonly Segment[], count: 'rows' | 'rejected'): number {
  return segments.reduce((sum, segment) => sum + segment[count], 0)
}

function ledgerTags(segments: readonly Segment[]): Record<string, string> {
  return { [LEDGER_TAG]: JSON.stringify({ version: LEDGER_VERSION, segments }) }
}

function joined(first: Segment, next: Segment): Segment {
  // Types are not widened here: a column of nothing but NA must stay open to any type.
  const extras = [...(first.extras ?? []), ...(next.extras ?? [])]
  const rejects = [...(first.rejects ?? []), ...(next.rejects ?? [])]
  return {
    ...next,
    start: first.start,
    rows: first.rows + next.rows,
    rejected: first.rejected + next.rejected,
    rejects: rejects.length > 0 ? rejects : undefined,
    extras: next.extras && [...new Map(extras.map((column) => [JSON.stringify(column), column])).values()],
  }
}

function parseTag(tag: string): Segment[] {
  try {
    return tagSchema.parse(JSON.parse(tag)).segments
  } catch (cause) {
    throw new TarnError(
      "The table's record of loaded files is damaged, or a newer version of Tarn wrote it.",
      { code: 'needs-full-reload', hint: 'Update Tarn, or run a full reload.' },
      { cause },
    )
  }
}
