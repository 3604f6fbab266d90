import { readdir } from 'node:fs/promises'
import path from 'node:path'
import { toProblem } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import type { Database } from '../../duckdb/database'
import { parseSelect } from '../../duckdb/parse-select'
import { exists, orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { checkSpec } from './check-spec'
import { dependencyOrder, describeCycle } from './dependency-order'
import { type Pipeline, pipelineFile, tableKey } from './pipeline'
import { PipelineCompiler } from './pipeline-compiler'
import { readDefinitionFile, readPipelineYaml } from './pipeline-files'

export async function pipelineNames(root: string): Promise<string[]> {
  const names = await orIfMissing(readdir(await resolveInside(root, 'pipelines')), [])
  const found = await Promise.all(names.map((name) => exists(path.join(root, pipelineFile(name)))))
  return names.filter((name, index) => found[index] && !name.startsWith('.')).sort()
}

/** The folder's pipelines as they are on disk now, each after those whose tables it reads. */
export async function loadPipelines(database: Database): Promise<Pipeline[]> {
  const names = await pipelineNames(database.root)
  const pipelines: Pipeline[] = []
  await database.withConnection({}, async (connection) => {
    for (const name of names) pipelines.push(await loadPipeline(database.root, connection, name))
  })

  const { ordered, cycles } = dependencyOrder(pipelines, (pipeline) =>
    pipelines.filter((other) => readsFrom(pipeline, other)),
  )
  return ordered.map((pipeline) => {
    const cycle = cycles.find((members) => members.includes(pipeline))
    if (!cycle) return pipeline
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

async function loadPipeline(root: string, connection: Connection, name: string): Promise<Pipeline> {
  try {
    const { yaml, spec } = await readPipelineYaml(root, pipelineFile(name))
    checkSpec(yaml, spec)
    const nodes = await new PipelineCompiler({
      name,
      yaml,
      spec,
      readFile: (file) => readDefinitionFile(root, file),
      parse: (sql) => parseSelect(connection, sql),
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
