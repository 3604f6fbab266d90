import { readdir } from 'node:fs/promises'
import path from 'node:path'
import { toProblem } from '@shared/errors'
import type { ParameterValue } from '@shared/pipeline/pipeline-schema'
import type { Connection } from '../../duckdb/connection'
import type { Database } from '../../duckdb/database'
import { exists, orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { YamlFile } from '../../system/yaml-file'
import { triggerCycle } from '../triggers/followed-pipeline'
import { checkSpec } from './check-spec'
import { dependencyOrder, describeCycle } from './dependency-order'
import { parseQuery } from './parse-query'
import { type Pipeline, pipelineFile, tableKey } from './pipeline'
import { PipelineCompiler } from './pipeline-compiler'
import { readDefinitionFile, readPipelineYaml, readSpec } from './pipeline-files'

/** Files of one pipeline, by their path in the lakehouse, to try out before they are written. */
export interface Drafts {
  pipeline: string
  files: ReadonlyMap<string, string>
}

/** By pipeline: values that take the place of those in its pipeline.yaml. */
export type ParameterOverrides = ReadonlyMap<string, Record<string, ParameterValue>>

export async function pipelineNames(root: string): Promise<string[]> {
  const names = await orIfMissing(readdir(await resolveInside(root, 'pipelines')), [])
  const found = await Promise.all(names.map((name) => exists(path.join(root, pipelineFile(name)))))
  return names.filter((name, index) => found[index] && !name.startsWith('.')).sort()
}

/** The folder's pipelines as they are on disk now, each after those whose tables it reads. */
export async function loadPipelines(
  database: Database,
  drafts?: Drafts,
  overrides?: ParameterOverrides,
): Promise<Pipeline[]> {
  const names = new Set(await pipelineNames(database.root))
  if (drafts) names.add(drafts.pipeline)
  const pipelines: Pipeline[] = []
  await database.withConnection({}, async (connection) => {
    for (const name of names)
      pipelines.push(await loadPipeline(database.root, connection, name, drafts, overrides))
  })

  const { ordered, cycles } = dependencyOrder(pipelines, (pipeline) =>
    pipelines.filter((other) => readsFrom(pipeline, other)),
  )
  return ordered.map((pipeline) => {
    const cycle = cycles.find((members) => members.includes(pipeline))
    if (!cycle) {
      const problem = triggerCycle(pipeline, pipelines)
      return problem ? { name: pipeline.name, spec: null, nodes: [], problem } : pipeline
    }
    const message = `These pipelines read each other's tables in a cycle: ${describeCycle(cycle)}.`
    const hint = 'Move a table from one to the other, so that the chain runs one way.'
    return {
      name: pipeline.name,
      spec: null,
      nodes: [],
      problem: { message, hint, file: pipelineFile(pipeline.name) },
    }
  })
}

async function loadPipeline(
  root: string,
  connection: Connection,
  name: string,
  drafts?: Drafts,
  overrides?: ParameterOverrides,
): Promise<Pipeline> {
  try {
    const draft = drafts?.files.get(pipelineFile(name))
    const yaml = draft
      ? new YamlFile(pipelineFile(name), draft)
      : (await readPipelineYaml(root, pipelineFile(name))).yaml
    const spec = readSpec(yaml)
    for (const [parameter, value] of Object.entries(overrides?.get(name) ?? {}))
      spec.parameters[parameter] = { ...spec.parameters[parameter], value }
    checkSpec(yaml, spec)
    const nodes = await new PipelineCompiler({
      name,
      yaml,
      spec,
      readFile: async (file) => drafts?.files.get(file) ?? readDefinitionFile(root, file),
      parse: (sql) => parseQuery(root, connection, sql),
    }).compile()
    return { name, spec, nodes, problem: null }
  } catch (error) {
    return { name, spec: null, nodes: [], problem: toProblem(error) }
  }
}

function readsFrom(reader: Pipeline, writer: Pipeline): boolean {
  const writes = (pipeline: Pipeline, table: string): boolean =>
    pipeline.nodes.some(({ name }) => tableKey(name) === table)
  return reader.nodes.some(({ inputs }) =>
    inputs.some((input) => writes(writer, input) && !writes(reader, input)),
  )
}
