import {
  assertSettled,
  type Batch,
  type BatchOptions,
  holdSmallParts,
  type Part,
  planBatches,
  type Survey,
  surveyBatch,
  type TypedColumn,
} from '../../ingest'
import type { CheckedFiles } from './checked-files'
import { settingsByFile, type Source } from './file-settings'
import { inParallel } from './in-parallel'
import { extraColumnsOf, type Ledger, type Segment } from './ledger'
import { type PartRecords, recordParts, rowOffsetOf } from './record-parts'

export interface ReadOptions extends BatchOptions {
  checked: CheckedFiles
  /** Spares the survey of new lines in a file that was plain so far. The load may then ask for it after all. */
  expectPlain: boolean
}

/** A batch, with the source as it applies to its files. */
export interface SourceBatch extends Batch {
  source: Source
}

/** How some parts of raw files are to be read. */
export interface ReadPlan {
  batches: SourceBatch[]
  records: PartRecords
  /** What stays of the rows already loaded from files that are still there. */
  kept: Ledger
  /** The table's extra columns after the load. */
  extras: TypedColumn[]
  /** For the parts that had to be looked through beforehand. */
  surveyOf: Map<Part, Survey>
}

/** `others` are the segments beyond `kept` whose rows stay in the table, and so have a say in its columns. */
export async function planParts(
  options: ReadOptions,
  listed: readonly Part[],
  kept: Ledger,
  others: readonly Segment[],
): Promise<ReadPlan> {
  const parts = await holdSmallParts(listed)
  const records = recordParts(parts, kept, options.checked, options.signal)
  const batches = await batchBySettings(parts, options.source)
  const surveyOf = await surveyBatches(options, batches, records)
  const reread = new Set(
    parts.filter((part) => surveyOf.get(part)?.changesEarlierRows).map(({ file }) => file.path),
  )
  const rowOffset = (part: Part): number => rowOffsetOf(part, kept)
  if (reread.size > 0) {
    const again = parts.map((part) =>
      reread.has(part.file.path) ? { file: part.file, start: 0, rowsBefore: rowOffset(part) } : part,
    )
    return planParts(options, again, new Map([...kept].filter(([path]) => !reread.has(path))), others)
  }
  assertSettled(parts.flatMap((part) => surveyOf.get(part) ?? []))
  const incoming = [...surveyOf].map(([part, { extras }]) => ({
    path: part.file.path,
    rowOffset: rowOffset(part),
    start: part.start,
    extras,
  }))
  const extras = extraColumnsOf([...others, ...[...kept.values()].flat(), ...incoming]).map(
    ({ name, type }) => ({
      name,
      type: type ?? 'string',
    }),
  )
  return { batches, records, kept, extras, surveyOf }
}

async function batchBySettings(parts: readonly Part[], general: Source): Promise<SourceBatch[]> {
  const sourceOf = settingsByFile(general)
  const groups = new Map<Source, Part[]>()
  for (const part of parts) {
    const source = sourceOf(part.file.path)
    if (!groups.get(source)?.push(part)) groups.set(source, [part])
  }
  const batches: SourceBatch[] = []
  for (const [source, own] of groups) {
    for (const batch of await planBatches(own, source)) batches.push({ ...batch, source })
  }
  return batches
}

/** Extra columns need their types, and a grown file's new lines may change how the earlier ones are read. */
async function surveyBatches(
  options: ReadOptions,
  batches: readonly SourceBatch[],
  records: PartRecords,
): Promise<Map<Part, Survey>> {
  const surveyOf = new Map<Part, Survey>()
  const needed = batches.filter(
    ({ parts }) =>
      options.source.spec.extra_columns ||
      parts.some(({ start, cluesBefore }) => start > 0 && (cluesBefore || !options.expectPlain)),
  )
  await inParallel(needed, async (batch) => {
    const surveys = await surveyBatch({ ...options, source: batch.source }, batch, records)
    for (const [index, part] of batch.parts.entries()) if (surveys[index]) surveyOf.set(part, surveys[index])
  })
  return surveyOf
}
