import { realpath, rm } from 'node:fs/promises'
import path from 'node:path'
import type { Connection } from '../../duckdb/connection'
import { type Checkpoint, checksumName, commitName, type DeltaLog, type LogListing } from '../log/delta-log'
import { readCheckpoint } from '../log/read-checkpoint'
import { logCutoff } from './retention'
import type { Snapshot } from '../types'

/** Reading an old version replays at most about this many commits. */
const VERSIONS_PER_KEPT_CHECKPOINT = 1000

/** Deletes expired commits and spare checkpoints. `listing` dates from just before the checkpoint of `snapshot`. */
export async function cleanLog(
  connection: Connection,
  log: DeltaLog,
  { commits, checkpoints }: LogListing,
  snapshot: Snapshot,
  retainMs?: number,
): Promise<void> {
  if ((await realpath(log.folder)) !== log.folder) return
  const earlier = checkpoints.filter(({ version }) => version < snapshot.version).reverse()
  const oldest = [...commits].reduce((a, b) => Math.min(a, b), Infinity)
  const floor = await newestExpired(log, earlier, logCutoff(snapshot, retainMs))
  const first =
    floor && floor.version > oldest && (await isWhole(connection, log, floor)) ? floor.version : oldest

  const expired = [...commits].filter((version) => version < first).sort((a, b) => a - b)
  // Oldest first, so that a reader who finds a commit also finds all that follow it.
  for (const name of [...expired.map(commitName), ...spare(earlier, first).flatMap(({ names }) => names)]) {
    for (const file of [name, checksumName(name)]) await rm(path.join(log.folder, file), { force: true })
  }
}

async function newestExpired(
  log: DeltaLog,
  oldestFirst: readonly Checkpoint[],
  cutoff: number,
): Promise<Checkpoint | undefined> {
  let found: Checkpoint | undefined
  for (const checkpoint of oldestFirst) {
    const commit = await log.identify(commitName(checkpoint.version))
    if (commit && commit.modified >= cutoff) break
    if (commit) found = checkpoint
  }
  return found
}

function isWhole(connection: Connection, log: DeltaLog, checkpoint: Checkpoint): Promise<boolean> {
  return readCheckpoint(connection, log, checkpoint).then(
    (actions) => actions.some(({ protocol }) => protocol) && actions.some(({ metaData }) => metaData),
    () => false,
  )
}

/**
 * Each checkpoint repeats a week of removed files, so keeping all would outgrow the data. Those stay that the
 * commits from `first` on start from, a few for time travel, and the last, which a reader may have open.
 */
function spare(oldestFirst: readonly Checkpoint[], first: number): Checkpoint[] {
  const block = ({ version }: Checkpoint): number => Math.floor(version / VERSIONS_PER_KEPT_CHECKPOINT)
  return oldestFirst.slice(0, -1).filter((checkpoint, index) => {
    if (checkpoint.version < first - 1) return true
    const before = oldestFirst[index - 1]
    return before && before.version >= first && block(before) === block(checkpoint)
  })
}
