import type { PipelineSummary, PipelineTable } from '@shared/contract/pipelines'
import { toProblem } from '@shared/errors'
import { abandonedInputWarnings } from './abandoned-inputs'
import { loadPipelines } from './definition/load-pipelines'
import { type Pipeline, type PipelineNode, tableKey, type TableNode } from './definition/pipeline'
import type { Engine } from './engine'
import { openOwnedTable, type OwnedTable } from './owned-table'
import { sourceStatus } from './sources/source-status'
import { resolveInputs } from './tables/resolve-inputs'
import { staleness } from './tables/staleness'
import { doubtAbout, MAY_BE_WRONG } from './tables/unproven-rows'

type TableState = Pick<PipelineTable, 'rows' | 'stale' | 'source'>

/** The pipelines, by default all, with what a run would find to do. Writes nothing. */
export async function describePipelines(
  engine: Engine,
  chosen?: readonly Pipeline[],
): Promise<Omit<PipelineSummary, 'lastRun'>[]> {
  const pipelines = chosen ?? (await loadPipelines(engine.database))
  const described = new Map<string, PipelineTable>()
  const summaries: Omit<PipelineSummary, 'lastRun'>[] = []
  for (const { name, spec, problem, nodes } of pipelines) {
    const states = await Promise.all(
      nodes.map(async (node) => ({
        node,
        state: await stateOf(engine, name, node),
        warnings: await abandonedInputWarnings(engine, pipelines, node),
      })),
    )
    const tables = states.map(({ node, state, warnings }) => {
      const table = { ...describeTable(node, state, described), warnings }
      described.set(tableKey(node.name), table)
      return table
    })
    summaries.push({
      name,
      title: spec?.title ?? name,
      description: spec?.description ?? null,
      error: problem,
      tables,
      parameters: Object.entries(spec?.parameters ?? {}).map(([parameter, settings]) => ({
        name: parameter,
        ...settings,
      })),
      charts: spec?.charts ?? [],
    })
  }
  return summaries
}

function describeTable(
  node: PipelineNode,
  { rows, stale, source }: TableState,
  upstream: ReadonlyMap<string, PipelineTable>,
): Omit<PipelineTable, 'warnings'> {
  const staleInput = node.inputs.map((input) => upstream.get(input)).find((input) => input?.stale)
  return {
    name: node.name,
    layer: node.layer,
    description: node.spec.description ?? null,
    inputs: node.inputs.map((input) => upstream.get(input)?.name ?? input),
    source,
    expectations:
      node.kind === 'table'
        ? [...node.expectations, ...node.tableChecks].map(({ name, check, action }) => ({
            name,
            check,
            action,
          }))
        : [],
    rows,
    stale: stale ?? (staleInput ? `${staleInput.name} is out of date` : null),
  }
}

async function stateOf(engine: Engine, pipeline: string, node: PipelineNode): Promise<TableState> {
  const { database, delta } = engine
  try {
    const table = await openOwnedTable(database.root, delta, pipeline, node.name)
    const rows = table.snapshot && (await delta.rowCount(table.snapshot))
    if (node.kind === 'source') return { rows, ...(await sourceStatus(engine, pipeline, node)) }
    return { rows, source: null, stale: await staleReason(engine, node, table) }
  } catch (error) {
    const source =
      node.kind === 'source'
        ? { globs: node.spec.files, files: 0, keptRows: 0, notes: [], valueNotes: [] }
        : null
    return { rows: null, source, stale: toProblem(error).message }
  }
}

async function staleReason(engine: Engine, node: TableNode, table: OwnedTable): Promise<string | null> {
  const inputs = table.snapshot ? await resolveInputs(node, engine.findTable) : []
  const stale = staleness(node, table, inputs)
  if (stale && 'rebuild' in stale) return stale.rebuild
  if (stale) return stale.changed[0] ? `${stale.changed[0].input.name} changed` : stale.expired
  const doubt = table.snapshot && (await doubtAbout(engine, node, table.snapshot, inputs))
  return doubt?.kind === 'contradicted' ? MAY_BE_WRONG : null
}
