import { TarnError } from '@shared/errors'
import type { ParameterValue } from '@shared/pipeline/pipeline-schema'
import { parameterValue, unknownName } from '../definition/edit-pipeline'
import { loadPipelines } from '../definition/load-pipelines'
import { type Pipeline, type PipelineNode, tableKey } from '../definition/pipeline'
import type { Engine } from '../engine'

/** What a request asks to run. */
export interface WorkRequest {
  /** None means all. */
  pipelines: string[]
  /** Only these tables, and those that they need from any pipeline. */
  tables?: string[]
  /** Also the tables of other pipelines that these need. */
  upstream?: boolean
  /** As typed. They hold for this run alone. */
  parameters?: Record<string, string>
}

/** A pipeline with only the nodes that are to run. */
export interface SelectedPipeline extends Pipeline {
  /** True where it runs only because another needs its tables. A full reload does not apply to it. */
  isUpstream: boolean
  /** The names of the nodes that the request's parameters define otherwise than pipeline.yaml does. */
  overridden: string[]
}

/** In running order. `saved` is every pipeline of the folder, as it is on disk. */
export async function selectWork(
  { database }: Pick<Engine, 'database'>,
  saved: readonly Pipeline[],
  { pipelines: names, tables = [], upstream = false, parameters = {} }: WorkRequest,
): Promise<SelectedPipeline[]> {
  const named = namedPipelines(saved, names)
  const asked = tables.length > 0 ? namedTables(named, tables) : named.flatMap(({ nodes }) => nodes)
  const nodes = tables.length > 0 || upstream ? withInputs(saved, asked) : new Set(asked)
  const chosen = saved.filter(
    (pipeline) =>
      (tables.length === 0 && named.includes(pipeline)) || pipeline.nodes.some((node) => nodes.has(node)),
  )

  const values = parameterValues(chosen, parameters)
  const current = values.size > 0 ? await loadPipelines(database, undefined, values) : saved
  return chosen.map((before) => {
    const pipeline = current.find(({ name }) => name === before.name) ?? before
    const savedNodes = new Map(
      before.nodes.filter((node) => nodes.has(node)).map((node) => [node.name, node]),
    )
    const running = pipeline.nodes.filter(({ name }) => savedNodes.has(name))
    return {
      ...pipeline,
      nodes: running,
      isUpstream:
        tables.length > 0 ? !before.nodes.some((node) => asked.includes(node)) : !named.includes(before),
      overridden: running
        .filter((node) => !isDefinedAlike(node, savedNodes.get(node.name)))
        .map(({ name }) => name),
    }
  })
}

/** The nodes, and all of any pipeline that they read, however indirectly. */
export function withInputs(pipelines: readonly Pipeline[], nodes: Iterable<PipelineNode>): Set<PipelineNode> {
  const byKey = new Map(
    pipelines.flatMap((pipeline) => pipeline.nodes).map((node) => [tableKey(node.name), node]),
  )
  const needed = new Set(nodes)
  // A set's iterator also visits what is added on the way.
  for (const { inputs } of needed) {
    for (const input of inputs.flatMap((key) => byKey.get(key) ?? [])) needed.add(input)
  }
  return needed
}

function namedPipelines(pipelines: readonly Pipeline[], names: readonly string[]): readonly Pipeline[] {
  if (pipelines.length === 0) {
    throw new TarnError('This folder has no pipelines.', { hint: 'Add one in the window, or with tarn add.' })
  }
  const known = pipelines.map(({ name }) => name)
  const unknown = names.find((name) => !known.includes(name))
  if (unknown !== undefined) throw unknownName('pipeline', unknown, known)
  return names.length === 0 ? pipelines : pipelines.filter(({ name }) => names.includes(name))
}

function namedTables(pipelines: readonly Pipeline[], names: readonly string[]): PipelineNode[] {
  const nodes = pipelines.flatMap((pipeline) => pipeline.nodes)
  return names.map((name) => {
    const node = nodes.find((each) => tableKey(each.name) === tableKey(name))
    if (node) return node
    // An invalid pipeline has no nodes, and may be the one that declares the table.
    const invalid = pipelines.find(({ problem }) => problem)
    if (!invalid?.problem)
      throw unknownName(
        'table',
        name,
        nodes.map((each) => each.name),
      )
    const { message, ...details } = invalid.problem
    throw new TarnError(
      `No valid pipeline builds ${name}, and ${invalid.name} is invalid: ${message}`,
      details,
    )
  })
}

/** By pipeline. A parameter is set in each of the pipelines that has it. */
function parameterValues(
  pipelines: readonly Pipeline[],
  typed: Record<string, string>,
): Map<string, Record<string, ParameterValue>> {
  const declared = pipelines.flatMap(({ name: pipeline, spec }) =>
    Object.entries(spec?.parameters ?? {}).map(([name, parameter]) => ({ pipeline, name, parameter })),
  )
  const values = new Map<string, Record<string, ParameterValue>>()
  for (const [name, text] of Object.entries(typed)) {
    const having = declared.filter((each) => each.name === name)
    if (having.length === 0 && pipelines.every(({ spec }) => spec))
      throw unknownName(
        'parameter',
        name,
        declared.map((each) => each.name),
      )
    for (const { pipeline, parameter } of having)
      values.set(pipeline, { ...values.get(pipeline), [name]: parameterValue(name, parameter, text) })
  }
  return values
}

function isDefinedAlike(node: PipelineNode, other: PipelineNode | undefined): boolean {
  if (node === other) return true
  if (node.kind === 'table') return other?.kind === 'table' && node.definition === other.definition
  return JSON.stringify(node.spec) === JSON.stringify(other?.spec)
}
