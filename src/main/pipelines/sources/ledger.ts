import { z } from 'zod'
import { TarnError } from '@shared/errors'
import type { DataFile, Snapshot } from '../../delta/types'
import { type ExtraColumn, mergeExtraColumns } from '../../ingest/extra-columns'
import { comparePaths } from '../../ingest/list-files'

// Each data file of a bronze table lists, in a tag of its `add` action, the raw bytes that it holds. What has
// been loaded is thus a function of the live files, and no crash can separate it from the rows.

const LEDGER_TAG = 'tarn.ledger'
const LEDGER_VERSION = 1

const segmentSchema = z.object({
  path: z.string(),
  /** The byte range. A file has more than one segment once it has grown. */
  start: z.number(),
  end: z.number(),
  stamp: z.string(),
  hash: z.string(),
  rows: z.number(),
  rejected: z.number(),
  /** Whether the bytes end with a complete row of a line-based file. */
  appendable: z.boolean(),
  /** The name of the file under `_tarn/` that holds the rejected rows. */
  rejects: z
    .string()
    .regex(/^[\w-]+\.parquet$/)
    .optional(),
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
  return {
    ...file,
    tags: { ...file.tags, [LEDGER_TAG]: JSON.stringify({ version: LEDGER_VERSION, segments }) },
  }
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

/** The table's extra columns: the same however the files were batched, and whenever they came. */
export function extraColumnsOf(
  segments: readonly Pick<Segment, 'path' | 'start' | 'extras'>[],
): ExtraColumn[] {
  const ordered = segments
    .filter(({ extras }) => extras)
    .sort((a, b) => comparePaths(a.path, b.path) || a.start - b.start)
  return mergeExtraColumns(ordered.flatMap(({ extras = [] }) => extras))
}

export function total(segments: readonly Segment[], count: 'rows' | 'rejected'): number {
  return segments.reduce((sum, segment) => sum + segment[count], 0)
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
