import type { TableEdit } from '@shared/contract/definition'
import type { ExpectationResult } from '@shared/contract/runs'
import { fromProblem } from '@shared/errors'
import { columnsOf } from '../../delta/write/write'
import type { Connection } from '../../duckdb/connection'
import { sqlError } from '../../duckdb/sql-error'
import type { Engine } from '../engine'
import { countFailures } from '../tables/expectation-counts'
import { resolveInputs } from '../tables/resolve-inputs'
import { runTableCheck } from '../tables/table-checks'
import { TableComputation } from '../tables/table-computation'
import { checkDraft } from './check-draft'

/** Lends `keep` the rows that a full run of the draft would store. A `fail` expectation is counted, not obeyed. */
export async function previewDraft(
  engine: Engine,
  edit: TableEdit,
  signal: AbortSignal,
  keep: (connection: Connection, select: string) => Promise<number>,
): Promise<{ rows: number; expectations: ExpectationResult[] }> {
  const { database, findTable } = engine
  const { node, fault, unchecked } = await checkDraft(engine, edit, signal)
  if (!node) throw fromProblem(fault ?? { message: `There is nothing to preview: ${unchecked}` })
  const inputs = await resolveInputs(node, findTable)
  return database.withConnection({ signal }, async (connection) => {
    const expectations: ExpectationResult[] = []
    const computation = new TableComputation(connection, { database, pipeline: edit.pipeline }, node, inputs)
    try {
      const select = await computation.rows(
        { kind: 'rebuild', reason: 'it is a draft' },
        columnsOf(await computation.schema()),
        {
          async check(rows, checked) {
            const counts = await countFailures(connection, rows, checked)
            expectations.push(
              ...counts.outcomes.map(({ name, action, failedRows }) => ({ name, action, failedRows })),
            )
            return counts
          },
        },
      )
      for (const check of node.tableChecks.filter(({ action }) => action !== 'drop'))
        expectations.push((await runTableCheck(connection, node.name, select, check)).result)
      return { rows: await keep(connection, select), expectations }
    } catch (error) {
      throw sqlError(error, { line: undefined })
    }
  })
}
