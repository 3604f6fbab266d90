import type { Column } from '@shared/columns'
import { LISTED_DIFFERENCES, type VerifiedTable } from '@shared/contract/refresh'
import { fromProblem, toProblem } from '@shared/errors'
import { internalName } from '@shared/internal-names'
import type { Snapshot } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifiers } from '../../duckdb/quote'
import { sqlError } from '../../duckdb/sql-error'
import { loadPipelines } from '../definition/load-pipelines'
import type { PipelineNode, TableNode } from '../definition/pipeline'
import type { Engine } from '../engine'
import { openOwnedTable, type OwnedTable } from '../owned-table'
import { selectWork } from '../run/select-work'
import { analyseTable } from '../tables/analyse-table'
import { compareRows, type RowDifference, SIDE } from '../tables/compare-rows'
import { compareTable, recompute } from '../tables/compare-table'
import { resolveInputs } from '../tables/resolve-inputs'
import { staleness } from '../tables/staleness'
import { TableComputation } from '../tables/table-computation'
import { type Comparison, compareSource } from './verify-source'

type Finding = Partial<VerifiedTable> & Pick<VerifiedTable, 'status'>

/** Recomputes each table from its inputs as they are stored, and each source from its files. Writes only to scratch. */
export async function verifyTables(
  engine: Engine,
  names: string[],
  signal: AbortSignal,
): Promise<VerifiedTable[]> {
  const pipelines = await selectWork(engine, await loadPipelines(engine.database), { pipelines: names })
  const results: VerifiedTable[] = []
  for (const { name: pipeline, nodes, problem } of pipelines) {
    if (problem && pipelines.length === 1) throw fromProblem(problem)
    const blank = {
      pipeline,
      note: null,
      storedRows: 0,
      missingRows: 0,
      extraRows: 0,
      columns: [],
      differences: [],
      error: null,
    }
    if (problem) results.push({ ...blank, table: '', status: 'failed', error: problem })
    for (const node of nodes) {
      const finding = await verifyNode(engine, pipeline, node, signal).catch((error: unknown): Finding => {
        signal.throwIfAborted()
        const file = node.kind === 'table' ? node.query.file : undefined
        return { status: 'failed', error: toProblem(sqlError(error, { file, line: undefined })) }
      })
      results.push({ ...blank, table: node.name, ...finding })
    }
  }
  return results
}

async function verifyNode(
  engine: Engine,
  pipeline: string,
  node: PipelineNode,
  signal: AbortSignal,
): Promise<Finding> {
  const { database, delta } = engine
  const table = await openOwnedTable(database.root, delta, pipeline, node.name)
  const { snapshot } = table
  if (!snapshot) return { status: 'skipped', note: 'It is not built yet.' }
  const storedRows = await delta.rowCount(snapshot)
  return database.withConnection({ signal }, async (connection) => {
    const built = { ...table, snapshot }
    const comparison = await (node.kind === 'source'
      ? compareSource(connection, engine, built, node, signal)
      : compareComputed(connection, engine, built, node))
    if ('skipped' in comparison) return { status: 'skipped', note: comparison.skipped, storedRows }
    const { difference, columns, note } = comparison
    if (!difference)
      return { status: 'different', storedRows, note: `Its columns differ. ${note ?? ''}`.trim() }
    if (difference.missing + difference.extra === 0) return { status: 'same', storedRows }
    return {
      status: 'different',
      note,
      storedRows,
      missingRows: difference.missing,
      extraRows: difference.extra,
      columns: columns.map(({ name }) => name),
      differences: await firstDifferences(connection, difference, columns),
    }
  })
}

async function compareComputed(
  connection: Connection,
  { database, findTable }: Engine,
  table: OwnedTable & { snapshot: Snapshot },
  node: TableNode,
): Promise<Comparison | { skipped: string }> {
  const inputs = await resolveInputs(node, findTable)
  const computation = new TableComputation(connection, { database, pipeline: table.pipeline }, node, inputs)
  const { instability } = await analyseTable(connection, database.root, node, inputs)
  if (instability && !(await isRepeatable(connection, computation)))
    return { skipped: `It gives other rows each time, because ${instability}.` }

  const stale = staleness(node, table, inputs)
  const changed = stale && 'changed' in stale && stale.changed[0]
  const behind =
    stale && ('rebuild' in stale ? stale.rebuild : changed ? `${changed.input.name} changed` : stale.expired)
  const note = behind
    ? `It is out of date: ${behind}. Run the pipeline.`
    : instability
      ? `Its rows can vary, because ${instability}.`
      : 'Run the pipeline. If it still differs, its SQL may leave a tie open; a full reload computes it anew.'
  return {
    difference: await compareTable(connection, computation, table.snapshot),
    columns: table.snapshot.columns,
    note,
  }
}

async function isRepeatable(connection: Connection, computation: TableComputation): Promise<boolean> {
  const first = internalName('first')
  await connection.run(`CREATE TEMP TABLE ${first} AS ${await recompute(connection, computation)}`)
  const second = await recompute(connection, computation)
  const { missing, extra } = await compareRows(
    connection,
    await connection.columns(second),
    second,
    `FROM ${first}`,
  )
  return missing + extra === 0
}

/** In order of their values, so that a wrong row stands beside the right one. */
async function firstDifferences(
  connection: Connection,
  { sql }: RowDifference,
  columns: readonly Column[],
): Promise<VerifiedTable['differences']> {
  const rows = await connection.tuples<['missing' | 'extra', ...(string | null)[]]>(`
    SELECT CAST(COLUMNS(*) AS VARCHAR) FROM (
      FROM (${sql}) ORDER BY ${identifiers(columns.map(({ name }) => name))}, ${SIDE} LIMIT ${LISTED_DIFFERENCES}
    )`)
  return rows.map(([side, ...cells]) => ({ side, cells }))
}
