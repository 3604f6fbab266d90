import path from 'node:path'
import { TarnError } from '@shared/errors'
import type { Database } from '../duckdb/database'
import { fileListLiteral } from '../duckdb/quote'
import { readChanges } from './log/changes'
import { commitActions } from './log/commit-actions'
import { checkpointName, commitName, DeltaLog, type LogListing } from './log/delta-log'
import { locate } from './file-paths'
import { loadSnapshot, type LoadedSnapshot } from './log/load-snapshot'
import { restoreActions } from './upkeep/restore'
import { liveRows } from './stats'
import type { Commit, FileChanges, Snapshot } from './types'

const SNAPSHOTS_PER_TABLE = 4

/** Reads and commits the Delta tables of one open folder. Every call sees what other programs have written. */
export class DeltaStore {
  /** By table directory, most recently used first. */
  private readonly cache = new Map<string, LoadedSnapshot[]>()

  constructor(private readonly database: Database) {}

  /** Null where no commit exists. */
  async latest(directory: string): Promise<Snapshot | null> {
    const log = this.logOf(directory)
    const recent = await this.loadRecent(log)
    if (recent) return recent
    const listing = await log.list()
    if (listing.latest >= 0) return this.load(log, listing, listing.latest)
    this.cache.delete(log.directory)
    return null
  }

  async at(directory: string, version: number): Promise<Snapshot> {
    const log = this.logOf(directory)
    const recent = await this.loadRecent(log, version)
    if (recent?.version === version) return recent
    const listing = await log.list()
    if (!Number.isInteger(version) || version < 0 || version > listing.latest) {
      throw new TarnError(`This table has no version ${version}.`, { file: log.label() })
    }
    return this.load(log, listing, version)
  }

  /** What changed after `sinceVersion`, up to the snapshot. Null where those commits or their files are gone. */
  changes(snapshot: Snapshot, sinceVersion: number): Promise<FileChanges | null> {
    return readChanges(this.logOf(snapshot.directory), snapshot, sinceVersion, async () => {
      try {
        return (await this.at(snapshot.directory, sinceVersion)).files
      } catch (error) {
        if (error instanceof TarnError) return null
        throw error
      }
    })
  }

  /** Writes the version after `commit.base`, or fails with the code `conflict` if the table has moved on. */
  async commit(directory: string, commit: Commit): Promise<Snapshot> {
    return this.publish(directory, commit.base, commitActions(commit))
  }

  /** Commits `target` anew after `current`. The caller has passed them through `assertRestorable`. */
  restore(current: Snapshot, target: Snapshot, transactions: Record<string, number>): Promise<Snapshot> {
    return this.publish(current.directory, current, restoreActions(current, target, transactions))
  }

  private async publish(directory: string, base: Snapshot | null, actions: object[]): Promise<Snapshot> {
    const log = this.logOf(directory)
    const version = (base?.version ?? -1) + 1
    // A free file name is not enough: the log may have been cleaned, or the table replaced.
    const current = await this.latest(directory)
    if (base && (current?.tableId !== base.tableId || current.version < base.version)) {
      throw conflict(log, 'The table was deleted or replaced while Tarn was writing to it.')
    }
    if (current?.version !== base?.version || !(await log.publish(version, actions))) {
      throw conflict(
        log,
        `${await describeWinner(log, version)} wrote version ${version} of the table first.`,
      )
    }
    return this.at(directory, version)
  }

  /** From the log's statistics, and from Parquet footers for files that have none. */
  async rowCount(snapshot: Snapshot): Promise<number> {
    let rows = 0
    const uncounted: Promise<string>[] = []
    for (const file of snapshot.files) {
      const count = liveRows(file)
      if (count === undefined) uncounted.push(locate(snapshot, file.path))
      rows += count ?? -(file.deletionVector?.cardinality ?? 0)
    }
    if (uncounted.length === 0) return rows
    const sql = `SELECT sum(num_rows) FROM parquet_file_metadata(${fileListLiteral(await Promise.all(uncounted))})`
    return (
      rows + Number(await this.database.withConnection({}, (connection) => connection.value<bigint>(sql)))
    )
  }

  private logOf(directory: string): DeltaLog {
    return new DeltaLog(this.database.root, path.resolve(this.database.root, directory))
  }

  /** The newest version up to `limit`, reached from a cached one or the last checkpoint without listing the log. */
  private async loadRecent(log: DeltaLog, limit = Infinity): Promise<Snapshot | null> {
    const known = await this.nearestCached(log, limit)
    const first = known?.snapshot.version ?? (await log.lastCheckpoint())
    const listing = first !== null && first <= limit && (await log.listFrom(first, limit))
    if (!listing) return null
    const checkpoints = known ? [] : [{ version: first, names: [checkpointName(first)] }]
    // The whole log offers other ways to that version, or else gives the same error.
    return this.load(log, { ...listing, checkpoints }, listing.latest).catch(() => null)
  }

  private async load(log: DeltaLog, listing: LogListing, version: number): Promise<Snapshot> {
    const known = await this.nearestCached(log, version)
    const loaded =
      known?.snapshot.version === version
        ? known
        : await loadSnapshot(this.database, { log, listing, version, known: known?.snapshot }).catch(
            (error: unknown) => {
              if (!(error instanceof TarnError)) throw error
              throw new TarnError(error.message, { file: log.label(), ...error.details }, { cause: error })
            },
          )
    const others = (this.cache.get(log.directory) ?? []).filter(
      ({ snapshot }) => snapshot.version !== version,
    )
    this.cache.set(log.directory, [loaded, ...others].slice(0, SNAPSHOTS_PER_TABLE))
    return loaded.snapshot
  }

  private async nearestCached(log: DeltaLog, version: number): Promise<LoadedSnapshot | undefined> {
    const [nearest] = (this.cache.get(log.directory) ?? [])
      .filter(({ snapshot }) => snapshot.version <= version)
      .sort((a, b) => b.snapshot.version - a.snapshot.version)
    if (!nearest || (await log.identify(nearest.source))?.mark === nearest.mark) return nearest
    this.cache.delete(log.directory)
    return undefined
  }
}

function conflict(log: DeltaLog, message: string): TarnError {
  return new TarnError(message, {
    code: 'conflict',
    file: log.label(),
    hint: 'Nothing was committed. Run again.',
  })
}

async function describeWinner(log: DeltaLog, version: number): Promise<string> {
  const actions = await log.read(commitName(version)).catch(() => [])
  const info = actions.find(({ commitInfo }) => commitInfo)?.commitInfo
  const details = [info?.engineInfo, info?.operation].filter((detail) => typeof detail === 'string')
  return details.length > 0 ? `Another writer (${details.join(', ')})` : 'Another writer'
}
