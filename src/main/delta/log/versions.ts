import type { TableVersion, VersionPage } from '@shared/contract/versions'
import { TarnError } from '@shared/errors'
import type { Database } from '../../duckdb/database'
import { filesExist } from './changes'
import { commitName, DeltaLog } from './delta-log'
import type { DeltaStore } from '../delta-store'
import { loadSnapshot } from './load-snapshot'
import type { DataFile, Snapshot } from '../types'

const VACUUMED = 'Its data files have been vacuumed or deleted.'

/** One page of a table's history. The log is replayed once, from the version before the page. */
export async function listVersions(
  database: Database,
  delta: DeltaStore,
  { root, directory }: Snapshot,
  { upTo = Infinity, limit }: { upTo?: number; limit: number },
  signal: AbortSignal,
): Promise<VersionPage> {
  const log = new DeltaLog(root, directory)
  const listing = await log.list()
  const { commits, checkpoints, latest } = listing
  const oldest = [...commits].reduce((a, b) => Math.min(a, b), checkpoints.at(-1)?.version ?? latest)
  const last = Math.min(upTo, latest)
  const first = Math.max(oldest, last - limit + 1)

  let known = first > 0 ? await delta.at(directory, first - 1).catch(() => undefined) : undefined
  let rowsBefore = first === 0 ? 0 : known ? await delta.rowCount(known).catch(() => null) : null
  const found = new WeakSet<DataFile>()

  async function inspect(version: number): Promise<Pick<TableVersion, 'rows' | 'unavailable'>> {
    try {
      const { snapshot } = await loadSnapshot(database, { log, listing, version, known })
      known = snapshot
      const unseen = snapshot.files.filter((file) => !found.has(file))
      const whole = await filesExist(snapshot, unseen)
      if (whole) for (const file of unseen) found.add(file)
      return { rows: await delta.rowCount(snapshot).catch(() => null), unavailable: whole ? null : VACUUMED }
    } catch (error) {
      if (!(error instanceof TarnError)) throw error
      return { rows: null, unavailable: error.message }
    }
  }

  const versions: TableVersion[] = []
  for (let version = first; version <= last; version++) {
    signal.throwIfAborted()
    const { rows, unavailable } = await inspect(version)
    // A commit that is gone or damaged is reported through `unavailable`.
    const actions = await log.read(commitName(version)).catch(() => [])
    const info = actions.find(({ commitInfo }) => commitInfo)?.commitInfo
    const time = known?.version === version ? known.timestamp : info?.timestamp
    versions.unshift({
      version,
      time: typeof time === 'number' ? new Date(time).toJSON() : null,
      operation: typeof info?.operation === 'string' ? info.operation : null,
      rows,
      rowChange: rows === null || rowsBefore === null ? null : rows - rowsBefore,
      unavailable,
    })
    rowsBefore = rows
  }
  return { versions, latest, oldest }
}
