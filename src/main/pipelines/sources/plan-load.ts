import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import type { DeltaStore } from '../../delta/delta-store'
import { duckdbType, type Part, type RawFile, type TypedColumn } from '../../ingest'
import type { OwnedTable } from '../owned-table'
import { carriedSegments, type Carry } from './carry-rows'
import { describeChanges, findChanges, type SourceChanges } from './file-changes'
import { settingsByFile } from './file-settings'
import { withLayoutChanges } from './layout-changes'
import { type LoadedFile, loadedFiles } from './ledger'
import { findMovedFiles, rowOffsets } from './missing-files'
import { olderReaderReason } from './older-reader'
import { planParts, type ReadOptions, type ReadPlan } from './plan-parts'
import { withLinesBefore } from './record-parts'
import { readStoredFiles, reloadReason, type StoredFiles } from './stored-files'
import type { ReadyFiles } from './waiting-files'

export const FULL_RELOAD = 'a full reload was asked for'

export interface LoadOptions extends ReadOptions {
  delta: DeltaStore
  full: boolean
  keepRows: boolean
  streaming: boolean
}

export interface LoadPlan extends ReadPlan {
  rebuilt: boolean
  /** What caused the work, such as "3 new files" or "not built yet". */
  reason: string
  stored: StoredFiles
  /** The missing files whose rows stay. */
  staying: readonly LoadedFile[]
  /** The missing files whose rows leave the table, and do not come back under another name. */
  leaving: readonly LoadedFile[]
  /** The files whose paths now hold something else, and whose rows do not come back under another name. */
  replaced: readonly LoadedFile[]
  /** For a rebuild in which rows stay. */
  carry?: Carry
}

const NO_CHANGES: SourceChanges = { added: [], grown: [], corrected: [], missing: [] }

/** Decides what to read and what to drop, or gives null where the table is up to date. Changes no table. */
export async function planLoad(
  options: LoadOptions,
  table: OwnedTable,
  ready: ReadyFiles,
): Promise<LoadPlan | null> {
  const { source, full, keepRows, signal } = options
  const { spec } = source
  const listed = [...ready.files, ...ready.held]
  const keeps = spec.keep_missing && (!full || keepRows)
  const stored = await readStoredFiles(options, table.snapshot, listed).catch((error: unknown) => {
    // A full reload is the way out of a damaged ledger.
    if (!full || !(error instanceof TarnError)) throw error
    if (keeps)
      throw new TarnError(error.message, {
        hint: 'Update Tarn, or run tarn run --full and lose the kept rows.',
      })
    return readStoredFiles(options, null, listed)
  })
  if (listed.length === 0 && stored.missing.length > 0 && !spec.keep_missing && !full)
    throw allVanished(stored)

  const outdated = full ? FULL_RELOAD : reloadReason(table, spec)
  // Only `keep_missing` needs to know what changed where everything is read again.
  const changes =
    outdated && !spec.keep_missing ? NO_CHANGES : await changesSince(options, stored, ready, !outdated)
  const read = [...changes.added, ...changes.corrected, ...changes.grown]
  const corrected = changes.corrected.map(({ file }) => file.path)
  const overwritten = loadedFiles(corrected.flatMap((path) => stored.ledger.get(path) ?? []))
  const moved = await findMovedFiles(
    spec.keep_missing ? [...stored.missing, ...overwritten] : [],
    read,
    signal,
  )
  const absent = stored.missing.filter((file) => !moved.has(file))
  const staying = keeps ? absent : []
  const offsets = rowOffsets(staying)
  const whole = (file: RawFile): Part => ({ file, start: 0, rowsBefore: offsets.get(file.path) ?? 0 })
  const replaced = overwritten.filter((file) => !moved.has(file))
  const common = { stored, staying, leaving: keeps ? [] : absent, replaced }

  const rebuild = async (reason: string): Promise<LoadPlan> => {
    const { snapshot } = table
    const reusedPaths = new Set(listed.map(({ path }) => path))
    const carry =
      snapshot && staying.length > 0
        ? {
            snapshot,
            files: staying,
            recordedAt: stored.recordedAt,
            reusedPaths,
            reason,
            mayDropColumns: full,
          }
        : undefined
    const plan = await planParts(
      options,
      ready.files.map(whole),
      new Map(),
      carry ? carriedSegments(carry, spec) : [],
    )
    return { ...plan, ...common, rebuilt: true, reason, carry }
  }

  const mustRebuild = outdated ?? (await olderReaderReason(options, table, stored, ready, corrected))
  if (mustRebuild) return rebuild(mustRebuild)
  const added = new Set(changes.added)
  const reason = describeChanges(changes, spec, [...moved.values()].filter((part) => added.has(part)).length)
  if (!reason) return null
  if (spec.load === 'full') return rebuild(reason)

  const kept = new Map(stored.ledger)
  for (const path of corrected) kept.delete(path)
  for (const { file, start } of changes.grown) {
    kept.set(file.path, stored.ledger.get(file.path)?.filter(({ end }) => end <= start) ?? [])
  }
  // No bytes are left to read where a line that was loaded unfinished has grown, and now waits.
  const grown = changes.grown.filter(({ file, start }) => file.size > start)
  const parts = [
    ...[...changes.added, ...changes.corrected].map(({ file }) => whole(file)),
    ...(await Promise.all(grown.map((part) => withLinesBefore(part, signal)))),
  ]
  const plan = await planParts(
    options,
    parts,
    kept,
    staying.flatMap(({ segments }) => segments),
  )
  const retyped = retypedColumn(table, plan.extras)
  return retyped
    ? rebuild(`the column ${retyped.name} became ${retyped.type}`)
    : { ...plan, ...common, rebuilt: false, reason }
}

/** `willResume` where grown files are to be read on from their earlier ends. */
async function changesSince(
  { source, checked, streaming, signal }: LoadOptions,
  stored: StoredFiles,
  ready: ReadyFiles,
  willResume: boolean,
): Promise<SourceChanges> {
  const found = await findChanges(stored, ready.files, (file, segment) =>
    checked.stillBeginsWith(file, segment, streaming ? 'whole-once' : 'whole', signal),
  )
  await checked.save(stored.ledger)
  return willResume ? withLayoutChanges(found, settingsByFile(source)) : found
}

/** An extra column that the table holds under another type or spelling. Delta changes neither in place. */
function retypedColumn({ snapshot }: OwnedTable, extras: readonly TypedColumn[]): TypedColumn | undefined {
  const stored = new Map(snapshot?.columns.map((column) => [column.name.toLowerCase(), column]))
  return extras.find(({ name, type }) => {
    const old = stored.get(name.toLowerCase())
    return old && (old.name !== name || old.type !== duckdbType(type))
  })
}

function allVanished({ missing, emptyMissing }: StoredFiles): TarnError {
  const files = plural(missing.length + emptyMissing.length, 'file')
  return new TarnError(`Every file of this source is gone (${files}), so the table was left as it is.`, {
    file: missing[0]?.path,
    code: 'needs-full-reload',
    hint: 'Put the files back, set keep_missing: true to keep their rows, or run a full reload to empty the table.',
  })
}
