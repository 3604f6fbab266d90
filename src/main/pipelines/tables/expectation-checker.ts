import type { ExpectationResult } from '@shared/contract/runs'
import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import type { Connection } from '../../duckdb/connection'
import type { CheckedExpectation, TableCheck } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import type { StepContext } from '../run/step-context'
import { type CheckedRows, countFailures, holds, type RowChecker } from './expectation-counts'
import { runTableCheck } from './table-checks'
import { keepViolations } from './violations'

/** Applies one table's expectations, to its inputs and to its result, and reports the running totals. */
export class ExpectationChecker implements RowChecker {
  private readonly results: ExpectationResult[] = []
  private dropped = 0
  private rowsIn = 0

  constructor(
    private readonly connection: Connection,
    private readonly context: StepContext,
    private readonly table: string,
  ) {}

  async check(
    select: string,
    expectations: readonly CheckedExpectation[],
    input: InputTable | null,
  ): Promise<CheckedRows> {
    const { kept, rows, dropped, outcomes, suspects } = await countFailures(
      this.connection,
      select,
      expectations,
      input?.snapshot,
    )
    if (input) this.context.report({ rowsIn: (this.rowsIn += rows) })
    const broken = outcomes.filter(({ failedRows }) => failedRows > 0)
    for (const expectation of broken) await this.record(suspects, expectation)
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
    return { kept, rows }
  }

  /** `rows` are all that the table is about to hold, so the counts are of the whole table. */
  async checkTable(rows: string, checks: readonly TableCheck[]): Promise<void> {
    const { report } = this.context
    let fatal: TarnError | undefined
    for (const check of checks.filter(({ action }) => action !== 'drop')) {
      const { name, action, rule, place } = check
      const { result, offenders } = await runTableCheck(this.connection, this.table, rows, check)
      const { failedRows } = result
      this.results.push(result)
      if (failedRows === 0) continue
      await this.keep(name, offenders)
      const message =
        rule.kind === 'min_rows'
          ? `${this.table} has ${plural(rule.rows - failedRows, 'row')}, which breaks the expectation ${name} (${check.check}).`
          : `${describe({ ...check, failedRows })}.`
      if (action === 'warn') report({ warning: message })
      else
        fatal ??= new TarnError(message, { ...place, hint: 'Mend the input, or change its action to warn.' })
    }
    report({ expectations: [...this.results] })
    if (fatal) throw fatal
  }

  private keep(expectation: string, offenders: string): Promise<void> {
    const { database, runId } = this.context
    return keepViolations(
      this.connection,
      database.root,
      { runId: runId(), table: this.table, expectation },
      offenders,
    )
  }

  private async record(select: string, expectation: CheckedExpectation & ExpectationResult): Promise<void> {
    const { report } = this.context
    await this.keep(expectation.name, `SELECT * FROM (${select}) WHERE NOT ${holds(expectation)}`)
    if (expectation.action === 'warn') report({ warning: `${describe(expectation)}.` })
    if (expectation.action === 'drop' && !expectation.quiet)
      report({ warning: `${describe(expectation)}: left out.` })
  }
}

function describe({
  name,
  check,
  description,
  wording = description ?? check,
  failedRows,
}: CheckedExpectation & ExpectationResult): string {
  return `${plural(failedRows, 'row')} broke the expectation ${name} (${wording.trim()})`
}
