import { mkdir, rm } from 'node:fs/promises'
import pLimit from 'p-limit'
import { isMap } from 'yaml'
import type { z } from 'zod'
import { fromProblem, TarnError } from '@shared/errors'
import { pipelineNameSchema, tableNameSchema } from '@shared/pipeline/names'
import { PIPELINE_FORMAT } from '@shared/pipeline/pipeline-schema'
import { exists, replaceFile, writeNewFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { YamlFile } from '../../system/yaml-file'
import type { Engine } from '../engine'
import { loadPipelines } from './load-pipelines'
import { type Pipeline, pipelineFile, tableKey } from './pipeline'
import { readPipelineYaml } from './pipeline-files'
import { tidySteps } from './step-nodes'

export interface NewDefinition {
  /** Created if there is none of this name. */
  pipeline: string
  section: 'sources' | 'tables'
  name: string
  /** Its entry in pipeline.yaml. */
  settings: object
  /** New files beside pipeline.yaml, by name. */
  files: Record<string, string>
}

export interface AddedDefinition {
  pipeline: string
  /** What was written, relative to the lakehouse. */
  files: string[]
}

/** Every change to a pipeline's files waits its turn here. */
export const oneAtATime = pLimit(1)

/** Adds a source or a table to a pipeline, whose comments stay. Writes nothing unless the result is valid. */
export function addDefinition(engine: Engine, definition: NewDefinition): Promise<AddedDefinition> {
  return oneAtATime(async () => {
    const { database } = engine
    const { section, name, settings } = definition
    const pipelines = await loadPipelines(database)
    // Folder names ignore case on most desktops.
    const existing = pipelines.find((other) => other.name.toLowerCase() === definition.pipeline.toLowerCase())
    const pipeline = existing?.name ?? checkName(pipelineNameSchema, definition.pipeline, 'pipeline')
    if (existing?.problem) throw fromProblem(existing.problem)
    await refuseTaken(engine, pipelines, checkName(tableNameSchema, name, 'table'))

    const yaml = existing
      ? (await readPipelineYaml(database.root, pipelineFile(pipeline))).yaml
      : new YamlFile(pipelineFile(pipeline), `format: ${PIPELINE_FORMAT}\n`)
    const entries = yaml.document.get(section)
    if (isMap(entries) && entries.items.length === 0) entries.flow = false
    const entry = yaml.document.createNode(settings)
    const columns = isMap(entry) && entry.get('columns')
    // A line for each column, as in the templates.
    if (isMap(columns)) for (const { value } of columns.items) if (isMap(value)) value.flow = true
    if (isMap(entry)) tidySteps(entry.get('steps'))
    yaml.document.setIn([section, name], entry)

    const files = new Map(
      Object.entries(definition.files).map(([file, text]) => [pipelineFile(pipeline, file), text]),
    )
    const drafts = { pipeline, files: new Map([...files, [yaml.file, yaml.toString()]]) }
    refuseFaults(
      (await loadPipelines(database, drafts)).find((other) => other.name === pipeline),
      name,
    )
    await writeDefinition(database.root, pipeline, files, yaml)
    return { pipeline, files: [...drafts.files.keys()] }
  })
}

export function checkName(schema: z.ZodString, name: string, kind: string): string {
  const [issue] = schema.safeParse(name).error?.issues ?? []
  if (issue)
    throw new TarnError(`"${name}" cannot name a ${kind}.`, { code: 'usage', hint: `${issue.message}.` })
  return name
}

export async function refuseTaken({ findTable }: Engine, pipelines: Pipeline[], name: string): Promise<void> {
  const hint = 'Choose another name. Names ignore case.'
  const owner = pipelines.find(({ nodes }) => nodes.some((node) => tableKey(node.name) === tableKey(name)))
  if (owner) throw new TarnError(`The pipeline ${owner.name} already has a table named ${name}.`, { hint })
  // A table that cannot be read still holds its name.
  if (await findTable(name).catch(() => true))
    throw new TarnError(`This folder already has a table named ${name}.`, { hint })
}

export function refuseFaults(pipeline: Pipeline | undefined, name: string): void {
  // Its file and line would point into text that is not on disk.
  if (pipeline?.problem) throw new TarnError(pipeline.problem.message, { hint: pipeline.problem.hint })
  const node = pipeline?.nodes.find((other) => other.name === name)
  const view = node?.kind === 'table' && node.views[0]
  if (view) {
    throw new TarnError(`In this pipeline ${view.name} is a view, not the table that the query read.`, {
      hint: 'Choose another pipeline.',
    })
  }
}

/** pipeline.yaml goes last, so that a crash cannot leave it naming a missing file. */
export async function writeDefinition(
  root: string,
  pipeline: string,
  files: Map<string, string>,
  yaml: YamlFile,
): Promise<void> {
  await mkdir(await resolveInside(root, pipelineFile(pipeline, '')), { recursive: true })
  const written: string[] = []
  try {
    for (const [file, text] of files) {
      const target = await resolveInside(root, file)
      if (await exists(target))
        throw new TarnError(`${file} already exists.`, { hint: 'Choose another name, or move that file.' })
      await writeNewFile(target, text)
      written.push(target)
    }
    await replaceFile(await resolveInside(root, yaml.file), yaml.toString())
  } catch (error) {
    await Promise.allSettled(written.map((target) => rm(target)))
    throw error
  }
}
