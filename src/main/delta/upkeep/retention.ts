import type { Snapshot } from '../types'

const DAY_MS = 86_400_000
const DEFAULT_FILE_MS = 7 * DAY_MS
const DEFAULT_LOG_MS = 30 * DAY_MS
const UNIT_MS: Record<string, number> = {
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: DAY_MS,
  week: 7 * DAY_MS,
}

/** Files that left the table before this time may be deleted. */
export function fileCutoff(snapshot: Snapshot, retainMs: number): number {
  return cutoff(snapshot.configuration['delta.deletedFileRetentionDuration'], retainMs)
}

/** A checkpoint lists the files that left since this time: never less than other programs' vacuums rely on. */
export function tombstoneCutoff(snapshot: Snapshot, retainMs = 0): number {
  return fileCutoff(snapshot, Math.max(retainMs, DEFAULT_FILE_MS))
}

/** Commits made before this time may leave the log. Those of versions whose files remain always stay. */
export function logCutoff(snapshot: Snapshot, retainMs?: number): number {
  const { configuration } = snapshot
  if (configuration['delta.enableExpiredLogCleanup']?.toLowerCase() === 'false') return 0
  return Math.min(
    cutoff(configuration['delta.logRetentionDuration'], DEFAULT_LOG_MS),
    tombstoneCutoff(snapshot, retainMs),
  )
}

/** A table's own setting can only lengthen the time, and one that is not understood keeps everything. */
function cutoff(setting: string | undefined, leastMs: number): number {
  const [, count, unit = ''] =
    /^(?:interval\s+)?(\d+)\s+([a-z]+?)s?$/.exec(setting?.trim().toLowerCase() ?? '') ?? []
  const asked = setting === undefined ? 0 : Number(count) * (UNIT_MS[unit] ?? NaN)
  return Number.isNaN(asked) ? 0 : Math.max(0, Date.now() - Math.max(asked, leastMs))
}
