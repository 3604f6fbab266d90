import type { Database } from 'better-sqlite3'
import type { Run, RunStatus, RunTrigger } from '@shared/contract/runs'
import { exists } from '../system/files'
import { resolveInside } from '../system/paths'
import { findings, inspect, isDamage } from './damage'
import { formatVersion, HISTORY_FILE } from './migrations'
import { isLocked } from './run-lock'

export interface RunFilter {
  pipeline?: string
  status?: RunStatus
  trigger?: RunTrigger
  fold?: boolean
  limit?: number
}

// Of automatic runs, the latest five of each kind. Streams and their followers show only when they go wrong.
const OUTSIDE_THE_FOLD = `(trigger IN ('manual', 'cli') OR id IN (
  SELECT id FROM (
    SELECT id, row_number() OVER (PARTITION BY pipeline, trigger, shown_status ORDER BY id DESC) AS place
    FROM shown WHERE trigger = 'schedule' OR shown_status NOT IN ('succeeded', 'running') OR @status = 'running'
  ) WHERE place <= 5
))`

// With nobody holding the lock, what is stored as running was interrupted. A reader may not write that down.
const RUNS = `
  WITH shown AS NOT MATERIALIZED (
    SELECT *, iif(status = 'running' AND NOT @locked, 'interrupted', status) AS shown_status FROM runs
  )
  SELECT json_object(
    'id', id, 'pipeline', pipeline, 'trigger', trigger, 'status', shown_status,
    'full', json(iif(full, 'true', 'false')), 'startedAt', started_at, 'durationMs', duration_ms, 'error', json(error),
    'steps', json((
      SELECT json_group_array(json_object(
        'table', table_name, 'layer', layer,
        'status', iif(shown_status = 'interrupted' AND status IN ('running', 'pending'), 'interrupted', status),
        'action', action, 'summary', summary, 'progress', NULL, 'startedAt', started_at, 'durationMs', duration_ms,
        'rowsIn', rows_in, 'rowsOut', rows_out, 'rowsDropped', rows_dropped, 'rowsRejected', rows_rejected,
        'version', version, 'expectations', json(expectations), 'warnings', json(warnings),
        'sql', sql, 'error', json(error)
      ) ORDER BY position)
      FROM steps WHERE run_id = shown.id
    ))
  )
  FROM shown`

/** The stored runs, newest first. Writes nothing. */
export async function readRuns(root: string, filter: RunFilter = {}): Promise<Run[]> {
  const { pipeline, status = null, trigger, fold, limit = -1 } = filter
  const locked = Number(await isLocked(root))
  // Only the conditions that apply, so that SQLite can use its indexes.
  const conditions = [
    'true',
    pipeline !== undefined && 'pipeline = @pipeline',
    status && 'shown_status = @status',
    trigger && 'trigger = @trigger',
    fold && OUTSIDE_THE_FOLD,
  ].filter(Boolean)
  return queryHistory(root, (sqlite) =>
    sqlite
      .prepare<object, string>(`${RUNS} WHERE ${conditions.join(' AND ')} ORDER BY id DESC LIMIT @limit`)
      .pluck()
      .all({ locked, pipeline, status, trigger, limit })
      .map((json) => JSON.parse(json) as Run),
  )
}

/** A missing or damaged history has no rows. Damage is noted for the next writer, which sets the file aside. */
export async function queryHistory<Row>(root: string, query: (sqlite: Database) => Row[]): Promise<Row[]> {
  const file = await resolveInside(root, HISTORY_FILE)
  if (!(await exists(file))) return []
  try {
    return inspect(file, (sqlite) => (formatVersion(sqlite) === 0 ? [] : query(sqlite)))
  } catch (error) {
    if (!isDamage(error)) throw error
    findings.set(file, 'damaged')
    return []
  }
}
