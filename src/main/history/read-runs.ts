import Sqlite from 'better-sqlite3'
import type { Run, RunStatus } from '@shared/contract/runs'
import { exists } from '../system/files'
import { resolveInside } from '../system/paths'
import { formatVersion, HISTORY_FILE } from './migrations'
import { isLocked } from './run-lock'

export interface RunFilter {
  pipeline?: string
  status?: RunStatus
  limit?: number
}

// With nobody holding the lock, what is stored as running was interrupted. A reader may not write that down.
const RUNS = `
  WITH shown AS (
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
  FROM shown
  WHERE (@pipeline IS NULL OR pipeline = @pipeline) AND (@status IS NULL OR shown_status = @status)
  ORDER BY id DESC LIMIT @limit`

/** The stored runs, newest first. Writes nothing. */
export async function readRuns(root: string, { pipeline, status, limit }: RunFilter = {}): Promise<Run[]> {
  const file = await resolveInside(root, HISTORY_FILE)
  if (!(await exists(file))) return []
  const locked = Number(await isLocked(root))
  const sqlite = new Sqlite(file, { readonly: true })
  try {
    sqlite.pragma('trusted_schema = OFF')
    if (formatVersion(sqlite) === 0) return []
    return sqlite
      .prepare<object, string>(RUNS)
      .pluck()
      .all({ locked, pipeline: pipeline ?? null, status: status ?? null, limit: limit ?? -1 })
      .map((json) => JSON.parse(json) as Run)
  } finally {
    sqlite.close()
  }
}
