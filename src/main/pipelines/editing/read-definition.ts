import type { TableDefinition } from '@shared/contract/definition'
import { fromProblem } from '@shared/errors'
import type { TableSpec } from '@shared/pipeline/table-schema'
import type { Database } from '../../duckdb/database'
import { digestOf } from '../../system/hash'
import { loadPipelines, pipelineNames } from '../definition/load-pipelines'
import { pipelineFile, type PipelineNode, tableKey } from '../definition/pipeline'
import { readDefinitionFile, readPipelineYaml } from '../definition/pipeline-files'

export function hasSteps(spec: TableSpec): boolean {
  return spec.from !== undefined
}

export function sqlFile(pipeline: string, table: string): string {
  return pipelineFile(pipeline, `${table}.sql`)
}

/** Covers one table only: a save is applied to the file as it is then, so edits to the rest of it stay. */
export async function readRevision(
  root: string,
  pipeline: string,
  table: string,
  spec: TableSpec,
): Promise<{ sql: string; revision: string }> {
  const sql = (await readDefinitionFile(root, sqlFile(pipeline, table))) ?? ''
  return { sql, revision: digestOf([spec, sql]) }
}

/** A table's SQL is read even where it does not compile, so that it can be mended in the window. */
export async function readDefinition(
  database: Database,
  pipeline: string,
  table: string,
): Promise<TableDefinition | null> {
  const { root } = database
  if (!(await pipelineNames(root)).includes(pipeline)) return null
  const file = pipelineFile(pipeline)
  const { tables } = (await readPipelineYaml(root, file)).spec
  const [name = table, spec] = Object.entries(tables).find(([key]) => tableKey(key) === tableKey(table)) ?? []
  if (spec && !hasSteps(spec)) {
    const written = await readRevision(root, pipeline, name, spec)
    return { kind: 'table', file: sqlFile(pipeline, name), spec, hasSteps: false, ...written }
  }
  const node = await compiledNode(database, pipeline, name)
  if (node?.kind === 'source') return { kind: 'source', file, spec: node.spec }
  if (!node || !spec) return null
  const { revision } = await readRevision(root, pipeline, name, spec)
  return { kind: 'table', file, spec, sql: node.query.sql, hasSteps: true, revision }
}

async function compiledNode(
  database: Database,
  pipeline: string,
  table: string,
): Promise<PipelineNode | undefined> {
  const found = (await loadPipelines(database)).find(({ name }) => name === pipeline)
  if (found?.problem) throw fromProblem(found.problem)
  return found?.nodes.find(({ name }) => tableKey(name) === tableKey(table))
}
