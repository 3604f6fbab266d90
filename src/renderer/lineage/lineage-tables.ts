import type { PipelineSummary, PipelineTable } from '@shared/contract/pipelines'
import type { Run, Step } from '@shared/contract/runs'
import type { TableSummary } from '@shared/contract/tables'
import { standingStep } from '../runs/run-facts'

/** What the graph shows of one table. */
export interface LineageTable extends Pick<PipelineTable, 'name' | 'inputs' | 'rows' | 'stale'> {
  layer: TableSummary['layer']
  /** Where an input comes from, if this pipeline does not write it. */
  origin?: string
  step?: Step
  run?: Run
}

/** The outside inputs of a pipeline, then its own tables in running order. */
export function lineageTables(
  pipeline: PipelineSummary,
  pipelines: readonly PipelineSummary[],
  catalog: readonly TableSummary[],
): LineageTable[] {
  const { tables, lastRun } = pipeline
  const outside = new Map<string, LineageTable>()

  function resolve(input: string): string {
    const isInput = ({ name }: { name: string }): boolean => name.toLowerCase() === input.toLowerCase()
    const own = tables.find(isInput)
    if (own) return own.name
    const writer = pipelines.find((other) => other.tables.some(isInput))
    const known = writer?.tables.find(isInput) ?? catalog.find(isInput)
    const name = known?.name ?? input
    outside.set(name, {
      name,
      layer: known?.layer ?? 'other',
      inputs: [],
      rows: known?.rows ?? null,
      stale: null,
      origin: writer?.title ?? 'this folder',
    })
    return name
  }

  const own = tables.map((table) => ({
    ...table,
    inputs: table.inputs.map(resolve),
    stale: table.rows === null || lastRun?.status === 'running' ? null : table.stale,
    step: standingStep(lastRun, table),
    run: lastRun ?? undefined,
  }))
  return [...outside.values(), ...own]
}
