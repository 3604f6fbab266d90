import { TarnError } from '@shared/errors'
import type { Database } from '../../duckdb/database'
import type { Action } from './actions'
import { commitName, type DeltaLog, type LogListing } from './delta-log'
import { isEnabled } from './features'
import { readCheckpoint } from './read-checkpoint'
import { TableState } from './table-state'
import type { Snapshot } from '../types'

export interface LoadedSnapshot {
  snapshot: Snapshot
  /** The newest log file that it was read from. While that file keeps its mark, the snapshot holds. */
  source: string
  mark: string | undefined
}

export interface LoadRequest {
  log: DeltaLog
  listing: LogListing
  version: number
  /** An earlier version of the same table, which saves replaying the commits up to it. */
  known?: Snapshot
}

export async function loadSnapshot(database: Database, request: LoadRequest): Promise<LoadedSnapshot> {
  const { log, listing, version } = request
  const start = await startingPoint(database, request)
  const source = listing.commits.has(version) ? commitName(version) : (start.source ?? commitName(version))
  const identity = await log.identify(source)
  let actions: Action[] = []
  for (let next = start.version + 1; next <= version; next++) {
    actions = await log.read(commitName(next))
    start.state.apply(actions)
  }
  const snapshot = start.state.snapshot(log, version, identity?.modified ?? 0)
  if (start.version === version && listing.commits.has(version)) actions = await log.read(source)
  // Copying a table changes its files' times, so the time that the writer recorded comes first.
  const info = actions.find(({ commitInfo }) => commitInfo)?.commitInfo
  const recorded = isEnabled(snapshot, 'delta.enableInCommitTimestamps')
    ? info?.inCommitTimestamp
    : info?.timestamp
  if (typeof recorded === 'number') snapshot.timestamp = recorded
  return { snapshot, source, mark: identity?.mark }
}

async function startingPoint(
  database: Database,
  { log, listing, version, known }: LoadRequest,
): Promise<{ state: TableState; version: number; source?: string }> {
  // Every commit after this one, up to the wanted version, is there.
  let gap = version
  while (listing.commits.has(gap)) gap--
  if (known && known.version >= gap) return { state: new TableState(known), version: known.version }

  const state = new TableState()
  let damage: TarnError | undefined
  for (const checkpoint of listing.checkpoints) {
    if (checkpoint.version < gap || checkpoint.version > version) continue
    const source = checkpoint.names[0]
    let actions: Action[]
    try {
      actions = await database.withConnection({}, (connection) => readCheckpoint(connection, log, checkpoint))
    } catch (error) {
      // It may be half written or half copied. An older one, or the commits, give the same state.
      if (!(error instanceof TarnError)) throw error
      damage ??= error
      continue
    }
    for (const kind of ['protocol', 'metaData'] as const) {
      if (!actions.some((action) => action[kind])) {
        throw new TarnError(`This checkpoint has no ${kind} action.`, { file: log.label(source) })
      }
    }
    state.apply(actions)
    return { state, version: checkpoint.version, source }
  }
  if (gap < 0) return { state, version: -1 }
  if (damage) throw damage
  throw new TarnError(`Version ${version} cannot be read, because commit ${gap} is not in the Delta log.`, {
    file: log.label(commitName(gap)),
  })
}
