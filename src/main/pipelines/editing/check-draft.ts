import type { DraftCheck, TableEdit } from '@shared/contract/definition'
import { type Problem, toProblem } from '@shared/errors'
import { tableNameSchema } from '@shared/pipeline/names'
import type { PipelineSpec } from '@shared/pipeline/pipeline-schema'
import { internalName } from '@shared/internal-names'
import { columnsOf } from '../../delta/write/write'
import type { Connection } from '../../duckdb/connection'
import { placedSqlError } from '../../duckdb/sql-error'
import { bindParameters, offsetOfByte, placeAt } from '../../duckdb/sql-text'
import { checkName, refuseTaken } from '../definition/add-definition'
import { loadPipelines } from '../definition/load-pipelines'
import { type Pipeline, tableKey, type TableNode } from '../definition/pipeline'
import type { Engine } from '../engine'
import { analyseTable } from '../tables/analyse-table'
import { refreshRules } from '../tables/describe-strategy'
import { bindExpectation } from '../tables/expectation-counts'
import { resolveInputs } from '../tables/resolve-inputs'
import { TableComputation } from '../tables/table-computation'
import { draftFiles } from './draft-files'
import { openPipeline } from './open-pipeline'
import { placeFault, typedColumn } from './place-fault'
import { sqlFile } from './read-definition'

/** `node` is null unless the draft passed every check. */
type CheckedDraft = DraftCheck & { node: TableNode | null }

const BLANK: CheckedDraft = {
  fault: null,
  unchecked: null,
  columns: null,
  inputs: [],
  refresh: null,
  node: null,
}

/** Compiles and binds a draft as a run would, without reading rows or writing anything. */
export async function checkDraft(
  engine: Engine,
  edit: TableEdit,
  signal: AbortSignal,
  /** The draft's files with its renames carried through. */
  carried?: ReadonlyMap<string, string>,
): Promise<CheckedDraft> {
  const { database } = engine
  const { pipeline, table, draft } = edit
  const nameFault = edit.revision === null && (await faultInName(engine, table))
  if (nameFault) return { ...BLANK, fault: { ...nameFault, part: 'name' } }

  const { yaml, files } = await draftFiles(database.root, edit)
  const pipelines = await loadPipelines(database, { pipeline, files: carried ?? files })
  const own = pipelines.find(({ name }) => name === pipeline)
  const node = own?.nodes.find(({ name }) => name === table)
  const faulty = (problem: Problem, filled: string): CheckedDraft => {
    const { line, column } = problem
    const typed = line && column && typedColumn(draft.sql, filled, line, column)
    return { ...BLANK, fault: placeFault({ ...problem, column: typed }, edit, yaml) }
  }
  if (node?.kind !== 'table') {
    const problem = own?.problem ?? { message: `${pipeline} no longer declares ${table}.` }
    // Two broken files must be mendable one at a time.
    if (problem.file?.endsWith('.sql') && problem.file !== sqlFile(pipeline, table))
      return { ...BLANK, unchecked: `${problem.file} has a fault of its own: ${problem.message}` }
    return faulty(problem, withParameters(draft.sql, (await openPipeline(database.root, pipeline)).spec))
  }

  const inputs = node.selectInputs
  const unbuilt = await unbuiltInput(engine, pipelines, node)
  if (unbuilt) return { ...BLANK, inputs, unchecked: `${unbuilt} is not built yet. Run its pipeline first.` }
  return database.withConnection({ signal }, async (connection) => {
    let columns: DraftCheck['columns'] = null
    try {
      const tables = await resolveInputs(node, engine.findTable)
      const computation = new TableComputation(connection, { database, pipeline }, node, tables)
      columns = columnsOf(await computation.schema())
      for (const expectation of node.expectations) {
        const input = tables.find(({ name }) => tableKey(name) === expectation.input)
        const select = input ? await input.scan(connection, { files: [] }) : `${node.query.sql}\n`
        await bindExpectation(connection, select, expectation)
      }
      const refresh = refreshRules(await analyseTable(connection, database.root, node, tables), node, tables)
      return { ...BLANK, columns, inputs, refresh, node }
    } catch (error) {
      signal.throwIfAborted()
      const problem = await withPosition(connection, node, toProblem(error))
      return { ...faulty(problem, node.query.sql), columns, inputs }
    }
  })
}

async function faultInName(engine: Engine, table: string): Promise<Problem | null> {
  try {
    await refuseTaken(
      engine,
      await loadPipelines(engine.database),
      checkName(tableNameSchema, table, 'table'),
    )
    return null
  } catch (error) {
    return toProblem(error)
  }
}

async function unbuiltInput(
  { findTable }: Engine,
  pipelines: Pipeline[],
  { inputs }: TableNode,
): Promise<string | null> {
  for (const { name } of pipelines.flatMap(({ nodes }) => nodes)) {
    if (inputs.includes(tableKey(name)) && !(await findTable(name))) return name
  }
  return null
}

function withParameters(sql: string, { parameters }: PipelineSpec): string {
  return bindParameters(sql, (name) => parameters[name]?.value ?? '')
}

/** A run's errors have only a line. Binding once more, with errors as JSON, gives the column. */
async function withPosition(
  connection: Connection,
  { query }: TableNode,
  problem: Problem,
): Promise<Problem> {
  if (problem.file !== query.file) return problem
  const prefix = `CREATE TEMP VIEW ${internalName('draft')} AS `
  await connection.run('SET errors_as_json = true')
  try {
    await connection.run(prefix + query.sql)
    return problem
  } catch (error) {
    const { line = problem.line, column } = toProblem(
      placedSqlError(error, (byte) =>
        placeAt(query.sql, offsetOfByte(query.sql, Math.max(0, byte - prefix.length))),
      ),
    )
    return { ...problem, line, column }
  }
}
