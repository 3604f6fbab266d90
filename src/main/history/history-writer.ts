import Sqlite from 'better-sqlite3'
import type { Run } from '@shared/contract/runs'
import { nativePath } from '../system/long-paths'
import { resolveInside } from '../system/paths'
import { findings, isDamage, isSound, needsCheck, setAside } from './damage'
import { HISTORY_FILE, migrate } from './migrations'
import { forgottenRuns, pruneRuns, removeViolations, VIOLATIONS_FOLDER } from './retention'

/** Records runs. Only the holder of the folder's lock may open one. */
export class HistoryWriter {
  private sqlite: Sqlite.Database

  private constructor(
    private readonly file: string,
    private readonly violations: string,
  ) {
    try {
      this.sqlite = connect(file)
    } catch (error) {
      if (!isDamage(error)) throw error
      this.sqlite = beginAnew(file)
    }
  }

  /** Sets a damaged file aside, and begins a new one. */
  static async open(root: string): Promise<HistoryWriter> {
    const file = await resolveInside(root, HISTORY_FILE)
    const violations = await resolveInside(root, VIOLATIONS_FOLDER)
    if (!needsCheck(file)) return new HistoryWriter(file, violations)
    if (!isSound(file)) setAside(file)
    const writer = new HistoryWriter(file, violations)
    findings.set(file, 'sound')
    removeViolations(
      violations,
      writer.attempt(() => forgottenRuns(writer.sqlite, violations)),
    )
    return writer
  }

  begin(run: Omit<Run, 'id'>): Run {
    return { ...run, id: this.attempt(() => this.store({ ...run, id: null })) }
  }

  /** A run that has ended also pushes the oldest of its kind out of the history. */
  save(run: Run): void {
    const pruned = this.attempt(() => {
      this.store(run)
      return run.status === 'running' ? [] : pruneRuns(this.sqlite, run)
    })
    removeViolations(this.violations, pruned)
  }

  hasRuns(pipeline: string): boolean {
    return this.attempt(
      () => this.sqlite.prepare('SELECT 1 FROM runs WHERE pipeline = ?').get(pipeline) !== undefined,
    )
  }

  moveRuns(from: string, to: string): void {
    this.attempt(() => this.sqlite.prepare('UPDATE runs SET pipeline = ? WHERE pipeline = ?').run(to, from))
  }

  close(): void {
    this.sqlite.close()
  }

  /** One transaction. If it meets damage, it is done again in a new file, so that the run goes on. */
  private attempt<Result>(work: () => Result): Result {
    try {
      return this.sqlite.transaction(work)()
    } catch (error) {
      if (!isDamage(error)) throw error
      this.sqlite.close()
      this.sqlite = beginAnew(this.file)
      return this.sqlite.transaction(work)()
    }
  }

  private store(run: Omit<Run, 'id'> & { id: number | null }): number {
    const saveRun = this.sqlite.prepare(`
      INSERT INTO runs VALUES (@id, @pipeline, @trigger, @status, @full, @startedAt, @durationMs, @error)
      ON CONFLICT (id) DO UPDATE SET status = @status, duration_ms = @durationMs, error = @error`)
    const saveStep = this.sqlite.prepare(`
      INSERT OR REPLACE INTO steps VALUES (
        @runId, @position, @table, @layer, @status, @action, @summary, @startedAt, @durationMs,
        @rowsIn, @rowsOut, @rowsDropped, @rowsRejected, @version, @expectations, @warnings, @sql, @error)`)
    const { lastInsertRowid } = saveRun.run({ ...run, full: Number(run.full), error: toJson(run.error) })
    const runId = run.id ?? Number(lastInsertRowid)
    run.steps.forEach((step, position) =>
      saveStep.run({
        ...step,
        runId,
        position,
        expectations: toJson(step.expectations),
        warnings: toJson(step.warnings),
        error: toJson(step.error),
      }),
    )
    return runId
  }
}

function connect(file: string): Sqlite.Database {
  // Not in WAL mode: a reader of a WAL file must write beside it, and browsing writes nothing.
  const sqlite = new Sqlite(nativePath(file))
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
  return sqlite
}

function beginAnew(file: string): Sqlite.Database {
  setAside(file)
  findings.delete(file)
  return connect(file)
}

function toJson(value: object | null): string | null {
  return value && JSON.stringify(value)
}
