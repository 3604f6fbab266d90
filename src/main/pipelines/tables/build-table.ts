import type { Column } from '@shared/columns'
import { plural } from '@shared/plural'
import type { Snapshot } from '../../delta/types'
import { columnsOf, discardFiles, writeFiles } from '../../delta/write/write'
import type { Connection } from '../../duckdb/connection'
import { identifiers } from '../../duckdb/quote'
import { sqlError } from '../../duckdb/sql-error'
import type { TableNode } from '../definition/pipeline'
import type { InputTable, TableLookup } from '../input-table'
import {
  commitOwned,
  foreignCommitWarning,
  isUncommitted,
  openOwnedTable,
  type OwnedTable,
} from '../owned-table'
import type { StepContext, StepOutcome } from '../run/step-context'
import { ExpectationChecker } from './expectation-checker'
import { recordInputs, signature } from './input-progress'
import { type Plan, planChanges, type Staleness, staleness } from './plan-table'
import { computesOverAllColumns } from './query-shape'
import { queriesOf, resolveInputs } from './resolve-inputs'
import { TableComputation } from './table-computation'
import { editTable } from './table-edit'

/** One Parquet row group. Small enough that a late row costs little to fit in. */
export const ROWS_PER_TIMED_FILE = 122_880

const OPERATIONS = { overwrite: 'WRITE', append: 'WRITE', merge: 'MERGE' } as const

interface Job {
  context: StepContext
  node: TableNode
  table: OwnedTable
  inputs: InputTable[]
}

/** Brings one table up to date with its inputs, in one commit. */
export async function buildTable(
  context: StepContext,
  node: TableNode,
  findTable: TableLookup,
): Promise<StepOutcome> {
  const { database, delta, signal, report } = context
  report({ sql: node.query.sql.trim() })
  const table = await openOwnedTable(database.root, delta, context.pipeline, node.name)
  const inputs = await resolveInputs(node, findTable)
  const stale = context.full ? { rebuild: 'full reload' } : staleness(node, table, inputs)
  if (!stale) return { action: 'unchanged', summary: 'Up to date', version: table.snapshot?.version ?? null }
  const warning = foreignCommitWarning(table)
  if (warning) report({ warning })
  for (const { name, files } of inputs) {
    const rejected = files?.rejected?.rows
    if (rejected)
      report({ warning: `${plural(rejected, 'row')} of ${name} cannot be read. See its rejected rows.` })
  }

  try {
    return await database.withConnection(
      { signal, onProgress: (progress) => report({ progress }) },
      (connection) => update(connection, { context, node, table, inputs }, stale),
    )
  } catch (error) {
    throw sqlError(error, { file: node.query.file, line: undefined })
  }
}

async function update(connection: Connection, job: Job, stale: NonNullable<Staleness>): Promise<StepOutcome> {
  const { context, node, table, inputs } = job
  const computation = new TableComputation(connection, context, node, inputs)
  const schema = await computation.schema()
  const columns = columnsOf(schema)
  const plan: Plan =
    'rebuild' in stale
      ? { kind: 'rebuild', reason: stale.rebuild }
      : keepsStoredRows(
          node,
          table.snapshot,
          await planChanges(connection, context.delta, node, stale.changed),
          columns,
        )

  const checker = new ExpectationChecker(connection, context, node.name)
  const edit = await editTable(
    connection,
    node,
    plan,
    table.snapshot,
    await computation.rows(plan, columns, checker),
  )
  const { incremental, keys, partition_by: partitionColumns, write } = node.spec
  const order = incremental
    ? `ORDER BY ${identifiers([...new Set([incremental.output_time ?? incremental.time, ...keys])])}`
    : ''
  const select = `SELECT ${identifiers(columns.map(({ name }) => name))} FROM (${edit.write}) ${order}`
  const written = await writeFiles(connection, table.directory, select, {
    partitionColumns,
    rowsPerFile: incremental && ROWS_PER_TIMED_FILE,
  })

  const add = written.rows > 0 ? written.files : []
  if (written.rows === 0 || context.signal.aborted) await discardFiles(table.directory, written.files)
  context.signal.throwIfAborted()
  const { version } = await commitOwned(context.delta, table, {
    operation: plan.kind === 'rebuild' ? 'WRITE' : OPERATIONS[write],
    operationParameters: { mode: plan.kind === 'append' ? 'Append' : 'Overwrite' },
    add,
    remove: edit.remove,
    schema,
    partitionColumns,
    definition: node.definition,
    rebuilt: plan.kind === 'rebuild',
    ...recordInputs(inputs),
  }).catch(async (error: unknown) => {
    if (await isUncommitted(context.delta, table, error)) await discardFiles(table.directory, add)
    throw error
  })
  context.report({ rowsOut: written.rows - edit.carried })
  return { ...describe(plan, table), version }
}

/** Stored rows can stay only under the same columns, or under more where a new one is null for them. */
function keepsStoredRows(
  node: TableNode,
  table: Snapshot | null,
  plan: Plan,
  columns: readonly Column[],
): Plan {
  const stored = table?.columns.map(signature) ?? []
  const wanted = columns.map(signature)
  if (stored.join('\n') === wanted.join('\n')) return plan
  const onlyAdds =
    stored.every((column) => wanted.includes(column)) && !computesOverAllColumns(queriesOf(node))
  const isPartial = plan.kind === 'append' || plan.kind === 'ranges'
  return onlyAdds && (isPartial || node.spec.write !== 'merge')
    ? plan
    : { kind: 'rebuild', reason: 'its columns changed' }
}

function describe(plan: Plan, { snapshot }: OwnedTable): Omit<StepOutcome, 'version'> {
  switch (plan.kind) {
    case 'rebuild':
      return { action: 'rebuilt', summary: snapshot ? `Rebuilt: ${plan.reason}` : 'Built' }
    case 'recompute':
      return { action: 'rebuilt', summary: 'Recomputed from all rows' }
    case 'append':
      return { action: 'incremental', summary: 'Appended the new rows' }
    case 'ranges': {
      const count = plan.output.ranges.length + Number(plan.output.nulls)
      return {
        action: 'incremental',
        summary: count > 0 ? `Recomputed ${plural(count, 'time range')}` : 'No rows affected',
      }
    }
  }
}
