import { readdir, realpath } from 'node:fs/promises'
import type { TableOutcome } from '@shared/contract/upkeep'
import { TarnError, toProblem } from '@shared/errors'
import { assertWritable } from '../../delta/log/features'
import type { Snapshot } from '../../delta/types'
import { orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { tableKey } from '../definition/pipeline'
import type { Engine } from '../engine'
import { nameWhenWritten, openOwnedTable, ownerOf, tablePath } from '../owned-table'
import { readOwners } from '../owners'

export interface OwnTable {
  name: string
  pipeline: string
  snapshot: Snapshot
}

/** The folder names of the tables that pipelines wrote, or of the one asked for. It refuses any other. */
export async function ownTableNames(
  { database, delta, findTable }: Engine,
  wanted?: string,
): Promise<string[]> {
  const entries = await orIfMissing(readdir(await resolveInside(database.root, tablePath(''))), [])
  const names: string[] = []
  for (const name of entries.sort()) {
    if (wanted !== undefined && tableKey(name) !== tableKey(wanted)) continue
    // A table that cannot be read has no known owner, and a copy under another name is the user's.
    const snapshot = await delta.latest(tablePath(name)).catch(() => null)
    if (snapshot && tableKey(nameWhenWritten(snapshot) ?? '') === tableKey(name)) names.push(name)
  }
  if (wanted === undefined || names.length > 0) return names
  if (!(await findTable(wanted))) {
    throw new TarnError(`There is no table named ${wanted}.`, { hint: 'Check the spelling.' })
  }
  throw new TarnError(`No pipeline of this folder wrote ${wanted}, so Tarn leaves it as it is.`, {
    hint: 'Look after it in the program that writes it.',
  })
}

export async function forEachOwnTable<Result>(
  engine: Engine,
  names: readonly string[],
  signal: AbortSignal,
  work: (table: OwnTable) => Promise<Result>,
): Promise<TableOutcome<Result>[]> {
  const outcomes: TableOutcome<Result>[] = []
  for (const table of names) {
    try {
      outcomes.push({ table, result: await work(await openOwnTable(engine, table)), error: null })
    } catch (error) {
      signal.throwIfAborted()
      outcomes.push({ table, result: null, error: toProblem(error) })
    }
  }
  return outcomes
}

async function openOwnTable({ database: { root }, delta }: Engine, name: string): Promise<OwnTable> {
  const file = tablePath(name)
  const latest = await delta.latest(file)
  const pipeline = latest && (await readOwners(root)).of(name, ownerOf(latest))
  const snapshot = pipeline && (await openOwnedTable(root, delta, pipeline, name)).snapshot
  if (!snapshot) throw new TarnError('No pipeline of this folder owns this table.', { file })
  if ((await realpath(snapshot.directory)) !== snapshot.directory) {
    throw new TarnError('This table is reached through a link, so Tarn leaves it as it is.', { file })
  }
  assertWritable(snapshot)
  return { name, pipeline, snapshot }
}
