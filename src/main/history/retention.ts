import { existsSync, readdirSync, rmSync } from 'node:fs'
import path from 'node:path'
import type { Database } from 'better-sqlite3'
import { KEPT_RUNS, type Run, runStatusSchema } from '@shared/contract/runs'

/** Holds a folder for each run, named by its id, of the rows that broke expectations. */
export const VIOLATIONS_FOLDER = '.tarn/violations'

/** Deletes the oldest runs of this pipeline and trigger, and returns their ids. Each status has its own quota. */
export function pruneRuns(sqlite: Database, { pipeline, trigger }: Run): number[] {
  const prune = sqlite
    .prepare<[string, string, string], number>(
      `DELETE FROM runs WHERE id IN (
         SELECT id FROM runs WHERE pipeline = ? AND trigger = ? AND status = ?
         ORDER BY id DESC LIMIT -1 OFFSET ${KEPT_RUNS}
       ) RETURNING id`,
    )
    .pluck()
  return runStatusSchema.options.flatMap((status) => prune.all(pipeline, trigger, status))
}

/** The runs that have violations but no record, as a crash or a lost history leaves them. */
export function forgottenRuns(sqlite: Database, violations: string): number[] {
  if (!existsSync(violations)) return []
  const find = sqlite.prepare('SELECT 1 FROM runs WHERE id = ?')
  return readdirSync(violations)
    .filter((name) => /^\d+$/.test(name))
    .map(Number)
    .filter((id) => find.get(id) === undefined)
}

export function removeViolations(violations: string, runIds: number[]): void {
  for (const id of runIds) {
    try {
      rmSync(path.join(violations, String(id)), { recursive: true, force: true })
    } catch {
      // A file that is in use must not fail a run. It is among the forgotten at the next start.
    }
  }
}
