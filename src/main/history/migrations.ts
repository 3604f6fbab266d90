import type { Database } from 'better-sqlite3'
import { TarnError } from '@shared/errors'

/** Entry N takes the file from version N to N + 1. A released entry never changes. */
const MIGRATIONS = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     pipeline TEXT NOT NULL,
     trigger TEXT NOT NULL,
     status TEXT NOT NULL,
     full INTEGER NOT NULL,
     started_at TEXT NOT NULL,
     duration_ms INTEGER,
     error TEXT
   ) STRICT;
   CREATE INDEX runs_by_pipeline ON runs (pipeline, id);
   CREATE TABLE steps (
     run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
     position INTEGER NOT NULL,
     table_name TEXT NOT NULL,
     layer TEXT NOT NULL,
     status TEXT NOT NULL,
     action TEXT,
     summary TEXT,
     started_at TEXT,
     duration_ms INTEGER,
     rows_in INTEGER NOT NULL,
     rows_out INTEGER NOT NULL,
     rows_dropped INTEGER NOT NULL,
     rows_rejected INTEGER NOT NULL,
     version INTEGER,
     expectations TEXT NOT NULL,
     warnings TEXT NOT NULL,
     sql TEXT,
     error TEXT,
     PRIMARY KEY (run_id, position)
   ) STRICT;`,
  `CREATE INDEX runs_by_kind ON runs (pipeline, trigger, status, id);
   CREATE INDEX runs_by_status ON runs (status, id);`,
]

export const HISTORY_FILE = '.tarn/history.sqlite'

/** The file's format version: 0 for a new file. Refuses one from a later release. */
export function formatVersion(sqlite: Database): number {
  const version = sqlite.pragma('user_version', { simple: true }) as number
  if (version > MIGRATIONS.length) {
    throw new TarnError(`A newer version of Tarn wrote this job history (format ${version}).`, {
      file: HISTORY_FILE,
      hint: 'Update Tarn to read it.',
    })
  }
  return version
}

export function migrate(sqlite: Database): void {
  const pending = MIGRATIONS.slice(formatVersion(sqlite))
  if (pending.length === 0) return
  sqlite.transaction(() => {
    for (const migration of pending) sqlite.exec(migration)
    sqlite.pragma(`user_version = ${MIGRATIONS.length}`)
  })()
}
