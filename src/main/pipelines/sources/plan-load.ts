import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import { type BatchOptions, planBatches, withReader } from '../../ingest/batches'
import { duckdbType } from '../../ingest/column-types'
import { type ExtraColumn, findExtraColumns } from '../../ingest/extra-columns'
import type { RawFile } from '../../ingest/raw-file'
import type { Batch, Part } from '../../ingest/reader'
import type { TypedColumn } from '../../ingest/typed-rows'
import { type OwnedTable, rebuildReason } from '../owned-table'
import { describeChanges, findChanges, missingFiles, sourceDefinition, wholeFile } from './file-changes'
import { inParallel } from './in-parallel'
import { extraColumnsOf, type Ledger, readLedger, total } from './ledger'

export interface LoadPlan {
  rebuilt: boolean
  /** What caused the work, such as "3 new files" or "its definition changed". */
  reason: string
  batches: Batch[]
  /** What stays of the rows already loaded. */
  kept: Ledger
  /** Files that are gone, and whose rows leave the table. */
  deleted: string[]
  /** The table's extra columns after the load, and those that each part has. */
  extras: TypedColumn[]
  extrasOf: Map<Part, ExtraColumn[]>
}

/** Decides what to read and what to drop, or gives null where the table is up to date. Writes nothing. */
export async function planLoad(
  options: BatchOptions,
  table: OwnedTable,
  files: readonly RawFile[],
  full: boolean,
): Promise<LoadPlan | null> {
  const { spec } = options.source
  const reload = (reason: string, deleted: string[]): Promise<LoadPlan> =>
    planParts(options, files.map(wholeFile), { rebuilt: true, reason, kept: new Map(), deleted })
  if (full) return reload('a full reload was asked for', [])

  const ledger = readLedger(table.snapshot)
  const missing = missingFiles(ledger, files)
  const lost = missing.filter((file) => total(ledger.get(file) ?? [], 'rows') > 0)
  if (files.length === 0 && lost.length > 0 && !spec.keep_missing) throw allVanished(missing)
  const rebuild = (reason: string): Promise<LoadPlan> => {
    if (spec.keep_missing && lost.length > 0) throw wouldLoseKeptRows(reason, lost)
    return reload(reason, missing)
  }

  const outdated = rebuildReason(table, sourceDefinition(spec))
  if (outdated) return rebuild(outdated)
  const changes = await findChanges(ledger, files, options.signal)
  const reason = describeChanges(changes, spec)
  if (!reason) return null
  if (spec.load === 'full' && !(spec.keep_missing && lost.length > 0)) return rebuild(reason)

  const deleted = spec.keep_missing ? [] : missing
  const kept = new Map(ledger)
  for (const file of [...deleted, ...changes.corrected.map((part) => part.file.path)]) kept.delete(file)
  const parts = [...changes.added, ...changes.corrected, ...changes.grown]
  const plan = await planParts(options, parts, { rebuilt: false, reason, kept, deleted })
  const retyped = retypedColumn(table, plan.extras)
  return retyped ? rebuild(`the column ${retyped.name} became ${retyped.type}`) : plan
}

async function planParts(
  options: BatchOptions,
  parts: readonly Part[],
  plan: Pick<LoadPlan, 'rebuilt' | 'reason' | 'kept' | 'deleted'>,
): Promise<LoadPlan> {
  const batches = await planBatches(parts, options.source)
  const extrasOf = new Map<Part, ExtraColumn[]>()
  if (options.source.spec.extra_columns) {
    await inParallel(batches, async (batch) => {
      const found = await withReader(options, batch, findExtraColumns)
      batch.parts.forEach((part, index) => extrasOf.set(part, found[index] ?? []))
    })
  }
  const incoming = [...extrasOf].map(([{ file, start }, extras]) => ({ path: file.path, start, extras }))
  const extras = extraColumnsOf([...[...plan.kept.values()].flat(), ...incoming]).map(({ name, type }) => ({
    name,
    type: type ?? 'string',
  }))
  return { ...plan, batches, extras, extrasOf }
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
      hint: 'Put the files back, undo the change, or run a full reload and lose those rows.',
    },
  )
}
