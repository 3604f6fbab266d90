import { type Column, METADATA_COLUMNS } from '@shared/columns'
import { fromProblem } from '@shared/errors'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { columnsOf } from '../../delta/write/write'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import { unknownName } from '../definition/edit-pipeline'
import { loadPipelines } from '../definition/load-pipelines'
import { type SourceNode, tableKey, type TableNode, type View } from '../definition/pipeline'
import type { Engine } from '../engine'
import type { InputTable } from '../input-table'
import { bindExpectation } from '../tables/expectation-counts'
import { resolveInputs } from '../tables/resolve-inputs'
import { TableComputation } from '../tables/table-computation'
import { type Plan, PLAN_FORMAT, type PlanStep } from './plan'

const METADATA_TYPES: Record<string, string> = { _load_date: 'timestamp', _row_number: 'long' }

/** Binds each table's SQL as a run would, on empty inputs, so the pipeline need not have run. */
export async function compilePlan(engine: Engine, name: string, signal: AbortSignal): Promise<Plan> {
  const pipelines = await loadPipelines(engine.database)
  const pipeline = pipelines.find((each) => each.name === name)
  if (!pipeline) {
    const names = pipelines.map((each) => each.name)
    throw unknownName('pipeline', name, names)
  }
  if (pipeline.problem) throw fromProblem(pipeline.problem)

  const steps = new Map<string, PlanStep>()
  const own = new Map<string, InputTable>()
  for (const node of pipeline.nodes) {
    const key = tableKey(node.name)
    if (node.kind === 'source') {
      const columns = await sourceColumns(engine, node)
      const { description = null, ...spec } = node.spec
      steps.set(key, { kind: 'source', name: node.name, columns, description, spec })
      own.set(key, emptyTable(node.name, columns))
      continue
    }
    const inputs = await resolveInputs(node, async (input) => own.get(input) ?? engine.findTable(input))
    for (const { name: input, columns } of inputs)
      if (!steps.has(tableKey(input))) steps.set(tableKey(input), { kind: 'input', name: input, columns })

    await engine.database.withConnection({ signal }, async (connection) => {
      const context = { database: engine.database, pipeline: name }
      const columns = columnsOf(await new TableComputation(connection, context, node, inputs).schema())
      for (const view of node.views)
        if (!steps.has(tableKey(view.name))) steps.set(tableKey(view.name), await viewStep(connection, view))
      for (const expectation of node.expectations) {
        const select = expectation.input
          ? `SELECT * FROM ${identifier(expectation.input)}`
          : `${node.query.sql}\n`
        await bindExpectation(connection, select, expectation)
      }
      steps.set(key, tableStep(node, columns, inputs))
      own.set(key, emptyTable(node.name, columns))
    })
  }
  const formerNames = pipeline.spec?.former_names ?? []
  return { format: PLAN_FORMAT, pipeline: name, formerNames, steps: [...steps.values()] }
}

/** Undeclared columns are known only from the table, as the last run left it. */
async function sourceColumns({ findTable }: Engine, { name, spec }: SourceNode): Promise<Column[]> {
  const declared = declaredColumns(spec.columns)
  const metadata = declaredColumns(
    Object.fromEntries(
      METADATA_COLUMNS.map((column) => [column, { type: METADATA_TYPES[column] ?? 'string' }]),
    ),
  )
  const known = new Set([...declared, ...metadata].map((column) => column.name.toLowerCase()))
  const loaded = spec.extra_columns ? ((await findTable(name))?.columns ?? []) : []
  return [...declared, ...loaded.filter((column) => !known.has(column.name.toLowerCase())), ...metadata]
}

function declaredColumns(columns: Record<string, Pick<SourceSpec['columns'][string], 'type'>>): Column[] {
  const fields = Object.entries(columns).map(([name, { type }]) => ({
    name,
    type: type === 'int' ? 'integer' : type,
    nullable: true,
    metadata: {},
  }))
  return columnsOf({ type: 'struct', fields })
}

function emptyTable(name: string, columns: Column[]): InputTable {
  const nulls = columns.map((column) => `CAST(NULL AS ${column.type}) AS ${identifier(column.name)}`)
  const select = `SELECT ${nulls.join(', ')} WHERE FALSE`
  return { name, id: name, version: 0, columns, snapshot: null, scan: () => Promise.resolve(select) }
}

async function viewStep(connection: Connection, view: View): Promise<PlanStep> {
  const { name } = view
  const columns = await connection.columns(`SELECT * FROM ${identifier(name)}`)
  if (view.kind === 'sql') return { kind: 'view', name, columns, file: view.query.file, sql: view.query.sql }
  const rows = await connection.tuples<(string | null)[]>(
    `SELECT CAST(COLUMNS(*) AS VARCHAR) FROM ${identifier(name)}`,
  )
  return { kind: 'lookup', name, columns, file: view.file, rows }
}

function tableStep(
  { name, spec, query, expectations, tableChecks }: TableNode,
  columns: Column[],
  inputs: InputTable[],
): PlanStep {
  return {
    kind: 'table',
    name,
    columns,
    description: spec.description ?? null,
    file: query.file,
    sql: query.sql,
    write: spec.write,
    keys: spec.keys,
    partitionBy: spec.partition_by,
    expectations: expectations.map((each) => ({
      name: each.name,
      check: each.check,
      action: each.action,
      input: inputs.find((input) => tableKey(input.name) === each.input)?.name ?? null,
    })),
    tableChecks: tableChecks.map(({ name, action, check, rule }) => ({
      name,
      action,
      wording: check,
      rule: rule.kind === 'min_rows' ? { min_rows: rule.rows } : { ...rule, kind: null },
    })),
  }
}
