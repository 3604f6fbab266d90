import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import {
  assertSettled,
  type Batch,
  type BatchOptions,
  duckdbType,
  holdSmallParts,
  type Part,
  planBatches,
  type Survey,
  surveyBatch,
  type TypedColumn,
} from '../../ingest'
import type { OwnedTable } from '../owned-table'
import type { CheckedFiles } from './checked-files'
import { describeChanges, findChanges, missingFiles, wholeFile } from './file-changes'
import { inParallel } from './in-parallel'
import { withLayoutChanges } from './layout-changes'
import { extraColumnsOf, type Ledger, readLedger, total } from './ledger'
import { type PartRecords, recordParts, withLinesBefore } from './record-parts'
import { reloadReason, unrecordedFiles } from './unrecorded-files'
import type { ReadyFiles } from './waiting-files'

export interface LoadOptions extends BatchOptions {
  full: boolean
  streaming: boolean
  checked: CheckedFiles
  /** Spares the survey of new lines in a file that was plain so far. The load may then ask for it after all. */
  expectPlain: boolean
}

export interface LoadPlan {
  rebuilt: boolean
  /** What caused the work, such as "3 new files" or "not built yet". */
  reason: string
  batches: Batch[]
  records: PartRecords
  /** What stays of the rows already loaded. */
  kept: Ledger
  /** Files that are gone, and whose rows leave the table. */
  deleted: string[]
  /** The table's extra columns after the load. */
  extras: TypedColumn[]
  /** For the parts that had to be looked through beforehand. */
  surveyOf: Map<Part, Survey>
}

/** Decides what to read and what to drop, or gives null where the table is up to date. Writes nothing. */
export async function planLoad(
  options: LoadOptions,
  table: OwnedTable,
  ready: ReadyFiles,
): Promise<LoadPlan | null> {
  const { spec } = options.source
  const { full, streaming, checked, signal } = options
  const { files } = ready
  const listed = [...files, ...ready.held]
  const reload = (reason: string, deleted: string[]): Promise<LoadPlan> =>
    planParts(options, files.map(wholeFile), { rebuilt: true, reason, kept: new Map(), deleted })
  if (full) return reload('a full reload was asked for', [])

  const ledger = readLedger(table.snapshot)
  const unrecorded = new Set(await unrecordedFiles(options, table.snapshot))
  const missing = missingFiles(new Set([...ledger.keys(), ...unrecorded]), listed)
  const lost = missing.filter((file) => unrecorded.has(file) || total(ledger.get(file) ?? [], 'rows') > 0)
  if (listed.length === 0 && lost.length > 0 && !spec.keep_missing) throw allVanished(missing)
  const rebuild = (reason: string): Promise<LoadPlan> => {
    if (spec.keep_missing && lost.length > 0) throw wouldLoseKeptRows(reason, lost)
    return reload(reason, missing)
  }

  const outdated = reloadReason(table, spec)
  if (outdated) return rebuild(outdated)
  const found = await findChanges(ledger, ready, (file, segment) =>
    checked.stillBeginsWith(file, segment, streaming ? 'whole-once' : 'whole', signal),
  )
  await checked.save(ledger)
  const changes = await withLayoutChanges(found, options.source)
  const reason = describeChanges(changes, spec)
  if (!reason) return null
  if (spec.load === 'full' && !(spec.keep_missing && lost.length > 0)) return rebuild(reason)

  const deleted = spec.keep_missing ? [] : missing
  const kept = new Map(ledger)
  for (const file of [...deleted, ...changes.corrected.map((part) => part.file.path)]) kept.delete(file)
  for (const { file, start } of changes.grown) {
    kept.set(file.path, ledger.get(file.path)?.filter(({ end }) => end <= start) ?? [])
  }
  // No bytes are left to read where a line that was loaded unfinished has grown, and now waits.
  const grown = changes.grown.filter(({ file, start }) => file.size > start)
  const parts = [
    ...changes.added,
    ...changes.corrected,
    ...(await Promise.all(grown.map((part) => withLinesBefore(part, signal)))),
  ]
  const plan = await planParts(options, parts, { rebuilt: false, reason, kept, deleted })
  const retyped = retypedColumn(table, plan.extras)
  return retyped ? rebuild(`the column ${retyped.name} became ${retyped.type}`) : plan
}

async function planParts(
  options: LoadOptions,
  listed: readonly Part[],
  plan: Pick<LoadPlan, 'rebuilt' | 'reason' | 'kept' | 'deleted'>,
): Promise<LoadPlan> {
  const parts = await holdSmallParts(listed)
  const records = await recordParts(parts, plan.kept, options.checked, options.signal)
  const batches = await planBatches(parts, options.source)
  const surveyOf = await surveyBatches(options, batches, records)
  const reread = new Set(
    parts.filter((part) => surveyOf.get(part)?.changesEarlierRows).map(({ file }) => file.path),
  )
  if (reread.size > 0) {
    const kept = new Map([...plan.kept].filter(([path]) => !reread.has(path)))
    const again = parts.map((part) => (reread.has(part.file.path) ? wholeFile(part.file) : part))
    return planParts(options, again, { ...plan, kept })
  }
  assertSettled(parts.flatMap((part) => surveyOf.get(part) ?? []))
  const incoming = [...surveyOf].map(([{ file, start }, { extras }]) => ({ path: file.path, start, extras }))
  const extras = extraColumnsOf([...[...plan.kept.values()].flat(), ...incoming]).map(({ name, type }) => ({
    name,
    type: type ?? 'string',
  }))
  return { ...plan, batches, records, extras, surveyOf }
}

/** Extra columns need their types, and a grown file's new lines may change how the earlier ones are read. */
async function surveyBatches(
  options: LoadOptions,
  batches: readonly Batch[],
  records: PartRecords,
): Promise<Map<Part, Survey>> {
  const surveyOf = new Map<Part, Survey>()
  const needed = batches.filter(
    ({ parts }) =>
      options.source.spec.extra_columns ||
      parts.some(({ start, cluesBefore }) => start > 0 && (cluesBefore || !options.expectPlain)),
  )
  await inParallel(needed, async (batch) => {
    const surveys = await surveyBatch(options, batch, records)
    for (const [index, part] of batch.parts.entries()) if (surveys[index]) surveyOf.set(part, surveys[index])
  })
  return surveyOf
}

/** An extra column that the table holds under another type or spelling. Delta changes neither in place. */
function retypedColumn({ snapshot }: OwnedTable, extras: readonly TypedColumn[]): TypedColumn | undefined {
  const stored = new Map(snapshot?.columns.map((column) => [column.name.toLowerCase(), column]))
  return extras.find(({ name, type }) => {
    const old = stored.get(name.toLowerCase())
    return old && (old.name !== name || old.type !== duckdbType(type))
  })
}

function allVanished(missing: readonly string[]): TarnError {
  return new TarnError(
    `Every file of this source is gone (${plural(missing.length, 'file')}), so the table was left as it is.`,
    {
      file: missing[0],
      code: 'needs-full-reload',
      hint: 'Put the files back, set keep_missing: true to keep their rows, or run a full reload to empty the table.',
    },
  )
}

function wouldLoseKeptRows(reason: string, lost: readonly string[]): TarnError {
  return new TarnError(
    `The table must be rebuilt because ${reason}, but it keeps the rows of ${plural(lost.length, 'missing file')}.`,
    {
      file: lost[0],
      code: 'needs-full-reload',
      hint: 'Put the files back, undo the change or restore the version before it, or run a full reload and lose those rows.',
    },
  )
}
