import type { ExpectationResult } from '@shared/contract/runs'
import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import type { Connection } from '../../duckdb/connection'
import { sqlError } from '../../duckdb/sql-error'
import type { CheckedExpectation } from '../definition/pipeline'
import type { StepContext } from '../run/step-context'
import { keepViolations } from './violations'

export interface CheckedRows {
  /** A SELECT of the rows that no `drop` expectation refused. */
  kept: string
  rows: number
}

/** Applies one table's expectations, to its inputs and to its result, and reports the running totals. */
export class ExpectationChecker {
  private readonly results: ExpectationResult[] = []
  private dropped = 0

  constructor(
    private readonly connection: Connection,
    private readonly context: StepContext,
    private readonly table: string,
  ) {}

  /** Counts the rows of `select`, and those that break each expectation, in one scan. */
  async check(select: string, expectations: readonly CheckedExpectation[]): Promise<CheckedRows> {
    for (const expectation of expectations) await this.bind(select, expectation)
    const keeps =
      expectations
        .filter(({ action }) => action === 'drop')
        .map(holds)
        .join(' AND ') || 'TRUE'
    const counts = [keeps, ...expectations.map(holds)].map((test) => `count(*) FILTER (NOT (${test}))`)
    const [totals = []] = await this.connection.tuples<bigint[]>(
      `SELECT count(*), ${counts.join(', ')} FROM (${select})`,
    )
    const [rows = 0, dropped = 0, ...failures] = totals.map(Number)

    const outcomes = expectations.map((expectation, index) => ({
      ...expectation,
      failedRows: failures[index] ?? 0,
    }))
    const broken = outcomes.filter(({ failedRows }) => failedRows > 0)
    for (const expectation of broken) await this.record(select, expectation)
    this.dropped += dropped
    this.results.push(...outcomes.map(({ name, action, failedRows }) => ({ name, action, failedRows })))
    this.context.report({ expectations: [...this.results], rowsDropped: this.dropped })

    const fatal = broken.find(({ action }) => action === 'fail')
    if (fatal) {
      throw new TarnError(`${describe(fatal)}.`, {
        ...fatal.place,
        hint: 'Mend those rows, or change its action to drop or warn.',
      })
    }
    return { kept: dropped > 0 ? `SELECT * FROM (${select}) WHERE ${keeps}` : select, rows }
  }

  /** Tries the predicate alone, so that an error in it is blamed on its own line. */
  private async bind(select: string, { name, check, place }: CheckedExpectation): Promise<void> {
    const columns = await this.connection
      .columns(`SELECT (${check}\n) FROM (${select})`)
      .catch((error: unknown) => {
        throw sqlError(error, place)
      })
    if (columns.length !== 1 || columns[0]?.kind !== 'boolean') {
      throw new TarnError(
        `The check of the expectation ${name} must be true or false, but gives ${columns[0]?.type}.`,
        place,
      )
    }
  }

  private async record(select: string, expectation: CheckedExpectation & ExpectationResult): Promise<void> {
    const { database, runId, report } = this.context
    const key = { runId, table: this.table, expectation: expectation.name }
    await keepViolations(
      this.connection,
      database.root,
      key,
      `SELECT * FROM (${select}) WHERE NOT ${holds(expectation)}`,
    )
    if (expectation.action === 'warn') report({ warning: `${describe(expectation)}.` })
    if (expectation.action === 'drop') report({ warning: `${describe(expectation)}: left out.` })
  }
}

function holds({ check }: CheckedExpectation): string {
  return `coalesce((${check}\n), FALSE)`
}

function describe({ name, check, failedRows }: CheckedExpectation & ExpectationResult): string {
  return `${plural(failedRows, 'row')} broke the expectation ${name} (${check.trim()})`
}
