import Sqlite from 'better-sqlite3'
import type { Run } from '@shared/contract/runs'
import { resolveInside } from '../system/paths'
import { HISTORY_FILE, migrate } from './migrations'

/** Records runs. Only the holder of the folder's lock may open one. */
export class HistoryWriter {
  private constructor(private readonly sqlite: Sqlite.Database) {}

  static async open(root: string): Promise<HistoryWriter> {
    // Not in WAL mode: a reader of a WAL file must write beside it, and browsing writes nothing.
    const sqlite = new Sqlite(await resolveInside(root, HISTORY_FILE))
    try {
      sqlite.pragma('trusted_schema = OFF')
      sqlite.pragma('synchronous = NORMAL')
      migrate(sqlite)
      // With the lock in hand, any run that is still open belongs to a process that died.
      sqlite.exec(`
        UPDATE steps SET status = 'interrupted'
        WHERE status IN ('running', 'pending') AND run_id IN (SELECT id FROM runs WHERE status = 'running');
        UPDATE runs SET status = 'interrupted' WHERE status = 'running'`)
    } catch (error) {
      sqlite.close()
      throw error
    }
    return new HistoryWriter(sqlite)
  }

  begin(run: Omit<Run, 'id'>): Run {
    return this.sqlite.transaction(() => {
      const { lastInsertRowid } = this.sqlite
        .prepare('INSERT INTO runs (pipeline, trigger, status, full, started_at) VALUES (?, ?, ?, ?, ?)')
        .run(run.pipeline, run.trigger, run.status, Number(run.full), run.startedAt)
      const stored = { ...run, id: Number(lastInsertRowid) }
      this.save(stored)
      return stored
    })()
  }

  save(run: Run): void {
    const saveRun = this.sqlite.prepare('UPDATE runs SET status = ?, duration_ms = ?, error = ? WHERE id = ?')
    const saveStep = this.sqlite.prepare(`
      INSERT OR REPLACE INTO steps VALUES (
        @runId, @position, @table, @layer, @status, @action, @summary, @startedAt, @durationMs,
        @rowsIn, @rowsOut, @rowsDropped, @rowsRejected, @version, @expectations, @warnings, @sql, @error)`)
    this.sqlite.transaction(() => {
      saveRun.run(run.status, run.durationMs, toJson(run.error), run.id)
      run.steps.forEach((step, position) =>
        saveStep.run({
          ...step,
          runId: run.id,
          position,
          expectations: toJson(step.expectations),
          warnings: toJson(step.warnings),
          error: toJson(step.error),
        }),
      )
    })()
  }

  hasRuns(pipeline: string): boolean {
    return this.sqlite.prepare('SELECT 1 FROM runs WHERE pipeline = ?').get(pipeline) !== undefined
  }

  moveRuns(from: string, to: string): void {
    this.sqlite.prepare('UPDATE runs SET pipeline = ? WHERE pipeline = ?').run(to, from)
  }

  close(): void {
    this.sqlite.close()
  }
}

function toJson(value: object | null): string | null {
  return value && JSON.stringify(value)
}
