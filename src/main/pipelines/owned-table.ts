import { readdir } from 'node:fs/promises'
import { TarnError } from '@shared/errors'
import type { DeltaStore } from '../delta/delta-store'
import type { Commit, Snapshot } from '../delta/types'
import { exists, orIfMissing } from '../system/files'
import { resolveInside } from '../system/paths'
import { readOwners } from './owners'

// What Tarn records in the log of a table that it builds. Table properties and `txn` actions both
// survive checkpoints, and are committed together with the data.

const TABLE_FORMAT = 1
const FORMAT_PROPERTY = 'tarn.format'
const PIPELINE_PROPERTY = 'tarn.pipeline'
/** Tells the table from a copy that someone keeps under another name. */
const NAME_PROPERTY = 'tarn.table'
const DEFINITION_PROPERTY = 'tarn.definition'
/** The version of Tarn's last commit. A later version is another program's. */
const LAST_COMMIT = 'tarn:commit'
/** The version at which the table was last built from nothing, which obliges its readers to do the same. */
const LAST_REBUILD = 'tarn:rebuild'
/** The version of the last compaction, and the last one before it that could change a row. */
const LAST_COMPACTION = 'tarn:compaction'
const COMPACTED_ROWS = 'tarn:compacted-rows'

/** Erase leaves this file beside a user's own, so that a table may be built in their folder again. */
export const ERASED_MARK = '.tarn-erased'

export interface OwnedTable {
  name: string
  pipeline: string
  directory: string
  /** Null until the first commit. */
  snapshot: Snapshot | null
}

export interface OwnedCommit extends Omit<Commit, 'base'> {
  /** A hash of everything besides the inputs that decides the table's rows. */
  definition: string
  /** True where `rebuildReason` or a full reload caused the commit. */
  rebuilt: boolean
}

export function tablePath(name: string): string {
  return `Tables/${name}`
}

export function ownerOf(snapshot: Snapshot): string | null {
  return snapshot.configuration[PIPELINE_PROPERTY] ?? null
}

export function nameWhenWritten(snapshot: Snapshot): string | null {
  return snapshot.configuration[NAME_PROPERTY] ?? null
}

/** Opens a table for its pipeline to write, and refuses one that the pipeline did not create. */
export async function openOwnedTable(
  root: string,
  delta: DeltaStore,
  pipeline: string,
  name: string,
): Promise<OwnedTable> {
  const file = tablePath(name)
  const directory = await resolveInside(root, file)
  const snapshot = await delta.latest(directory)
  const owner = snapshot && (await readOwners(root)).of(name, ownerOf(snapshot))
  const foreign = snapshot
    ? owner !== pipeline
    : (await holdsOtherFiles(directory)) && !(await exists(`${directory}/${ERASED_MARK}`))
  if (foreign) {
    throw new TarnError(
      `The pipeline ${pipeline} did not create this table${owner ? ` (${owner} did)` : ''}, and will not overwrite it.`,
      { file, hint: 'Rename the table in pipeline.yaml, or move that folder away.' },
    )
  }
  if (snapshot && Number(snapshot.configuration[FORMAT_PROPERTY]) > TABLE_FORMAT) {
    throw new TarnError('A newer version of Tarn wrote this table.', {
      file,
      hint: 'Update Tarn to run this pipeline.',
    })
  }
  return { name, pipeline, directory, snapshot }
}

/** Why the table cannot be brought up to date from where it stands, or null if it can. */
export function rebuildReason({ snapshot }: OwnedTable, definition: string): string | null {
  if (!snapshot) return 'not built yet'
  if (hasForeignCommit(snapshot)) return 'it was changed outside its pipeline'
  if (snapshot.configuration[DEFINITION_PROPERTY] !== definition)
    return 'its definition or a parameter changed'
  return null
}

export function lastOwnVersion(snapshot: Snapshot): number | undefined {
  return snapshot.transactions.get(LAST_COMMIT)
}

export function hasForeignCommit(snapshot: Snapshot): boolean {
  return lastOwnVersion(snapshot) !== snapshot.version
}

/** For the run that replaces what another program committed. */
export function foreignCommitWarning({ name, snapshot }: OwnedTable): string | null {
  if (!snapshot || !hasForeignCommit(snapshot)) return null
  return `${name} was changed outside its pipeline, and is built anew. Version ${snapshot.version} keeps those changes.`
}

/** Whether the rows are still as a build from nothing left them. */
export function isAsRebuilt(snapshot: Snapshot): boolean {
  return snapshot.transactions.get(LAST_REBUILD) === rowsVersion(snapshot)
}

export function wasRebuiltAfter(snapshot: Snapshot, version: number): boolean {
  return (snapshot.transactions.get(LAST_REBUILD) ?? -1) > version
}

/** The `txn` actions that tell a commit from another program's. */
export function ownMarks(version: number, rebuilt: boolean): Record<string, number> {
  return { [LAST_COMMIT]: version, ...(rebuilt && { [LAST_REBUILD]: version }) }
}

/** For a commit that failed: whether it is certain that no version names its files. */
export async function isUncommitted(
  delta: DeltaStore,
  table: Pick<OwnedTable, 'directory' | 'snapshot'>,
  failure: unknown,
): Promise<boolean> {
  if (failure instanceof TarnError && failure.details.code === 'conflict') return true
  return delta.latest(table.directory).then(
    (latest) => latest?.version === table.snapshot?.version,
    () => false,
  )
}

/** As `ownMarks`, for a compaction of `base`. */
export function compactionMarks(base: Snapshot): Record<string, number> {
  const version = base.version + 1
  return { ...ownMarks(version, false), [LAST_COMPACTION]: version, [COMPACTED_ROWS]: rowsVersion(base) }
}

/** The version since which the table has only been compacted. Whoever read that one has read all its rows. */
export function rowsVersion({ version, transactions }: Snapshot): number {
  return transactions.get(LAST_COMPACTION) === version
    ? (transactions.get(COMPACTED_ROWS) ?? version)
    : version
}

export function commitOwned(
  delta: DeltaStore,
  table: OwnedTable,
  { definition, rebuilt, ...commit }: OwnedCommit,
): Promise<Snapshot> {
  const version = (table.snapshot?.version ?? -1) + 1
  return delta.commit(table.directory, {
    ...commit,
    base: table.snapshot,
    configuration: {
      ...commit.configuration,
      [FORMAT_PROPERTY]: String(TABLE_FORMAT),
      [PIPELINE_PROPERTY]: table.pipeline,
      [NAME_PROPERTY]: table.name,
      [DEFINITION_PROPERTY]: definition,
    },
    transactions: { ...commit.transactions, ...ownMarks(version, rebuilt) },
  })
}

/** A first run that was cut short leaves `_delta_log`, `_tarn` and data files named `tarn-…`, but nothing else. */
async function holdsOtherFiles(directory: string): Promise<boolean> {
  for (const entry of await orIfMissing(readdir(directory, { withFileTypes: true }), [])) {
    if (/^(\.|_delta_log$|_tarn$|tarn-)/.test(entry.name)) continue
    if (!entry.isDirectory() || (await holdsOtherFiles(`${directory}/${entry.name}`))) return true
  }
  return false
}
