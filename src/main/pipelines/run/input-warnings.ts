import { staleUpstreamMessage } from '@shared/stale-upstream'
import { abandonedInputWarnings } from '../abandoned-inputs'
import { type Pipeline, tableKey } from '../definition/pipeline'
import { describePipelines } from '../describe-pipelines'
import type { Engine } from '../engine'
import { type SelectedPipeline, withInputs } from './select-work'

/** By node name: what the user must know of the inputs that this run will not bring up to date. */
export async function inputWarnings(
  engine: Engine,
  saved: readonly Pipeline[],
  selected: readonly SelectedPipeline[],
): Promise<Map<string, string[]>> {
  const nodes = selected.flatMap((pipeline) => pipeline.nodes)
  const running = new Set(nodes.map(({ name }) => tableKey(name)))
  const outside = saved
    .flatMap((pipeline) => pipeline.nodes)
    .filter(
      ({ name }) =>
        !running.has(tableKey(name)) &&
        nodes.some((node) => node.inputs.some((input) => input === tableKey(name))),
    )
  const needed = withInputs(saved, outside)
  const upstream = saved.map((pipeline) => ({
    ...pipeline,
    nodes: pipeline.nodes.filter((node) => needed.has(node)),
  }))
  const stale = (await describePipelines(engine, upstream)).flatMap(({ name: pipeline, tables }) =>
    tables.flatMap(({ name: table, stale: reason }) =>
      reason && !running.has(tableKey(table)) ? [{ pipeline, table, reason }] : [],
    ),
  )

  const warnings = new Map<string, string[]>()
  for (const node of nodes) {
    const inputs = stale.filter(({ table }) => node.inputs.some((input) => input === tableKey(table)))
    warnings.set(node.name, [
      ...(await abandonedInputWarnings(engine, saved, node)),
      ...inputs.map(
        (input) => `${staleUpstreamMessage(input)} Run ${input.pipeline} first, or add --upstream.`,
      ),
    ])
  }
  return warnings
}
