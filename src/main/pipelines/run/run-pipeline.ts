import type { Run } from '@shared/contract/runs'
import { toProblem } from '@shared/errors'
import { type PipelineNode, tableKey } from '../definition/pipeline'
import type { Engine } from '../engine'
import { inputWarnings } from '../input-table'
import { loadSource } from '../sources/load-source'
import { buildTable } from '../tables/build-table'
import { runAutomaticUpkeep } from '../upkeep/automatic-upkeep'
import type { RunRecorder } from './run-recorder'
import type { SelectedPipeline } from './select-work'
import type { StepContext, StepOutcome } from './step-context'
import { TimeLimit } from './time-limit'

export interface RunOptions {
  full: boolean
  keepRows: boolean
  streaming: boolean
  /** Any of them cancels the run. */
  cancellations: AbortSignal[]
  lookAgainIn?: (ms: number) => void
  /** The keys of the tables that failed or were skipped, shared along a chain of pipelines. */
  unavailable: Set<string>
  /** By node name: what its step says before it begins. */
  warnings: ReadonlyMap<string, string[]>
}

const OVERRIDDEN =
  'It is built with parameters for this run alone. The next run builds it from pipeline.yaml again.'

export async function runPipeline(
  engine: Engine,
  pipeline: SelectedPipeline,
  recorder: RunRecorder,
  options: RunOptions,
): Promise<Run> {
  const limit = new TimeLimit(options.cancellations, pipeline.spec?.timeout)
  try {
    return await runSteps(engine, pipeline, recorder, { ...options, limit })
  } finally {
    limit.release()
  }
}

/** Runs each step in turn. A failed step stops only the steps that read its table. */
async function runSteps(
  engine: Engine,
  pipeline: SelectedPipeline,
  recorder: RunRecorder,
  { full, keepRows, streaming, limit, lookAgainIn, unavailable, warnings }: RunOptions & { limit: TimeLimit },
): Promise<Run> {
  const { signal } = limit
  let hasStopped = false
  const stopStep = (table: string): void => {
    const error = limit.exceeded
    unavailable.add(tableKey(table))
    if (!error) recorder.endStep(table, { status: 'cancelled', rowsOut: 0 })
    else if (hasStopped) recorder.endStep(table, { status: 'skipped', summary: 'The run was out of time' })
    else recorder.endStep(table, { status: 'failed', rowsOut: 0, error })
    hasStopped = true
  }

  for (const node of pipeline.nodes) {
    const missing = node.inputs.find((input) => unavailable.has(input))
    if (signal.aborted) {
      stopStep(node.name)
      continue
    }
    if (missing) {
      unavailable.add(tableKey(node.name))
      recorder.endStep(node.name, { status: 'skipped', summary: `Its input ${missing} was not updated` })
      continue
    }

    try {
      recorder.beginStep(node.name)
      for (const warning of warnings.get(node.name) ?? []) recorder.report(node.name, { warning })
      if (pipeline.overridden.includes(node.name)) recorder.report(node.name, { warning: OVERRIDDEN })
      const { lookAgainInMs, ...outcome } = await runStep(engine, pipeline, node, {
        database: engine.database,
        delta: engine.delta,
        pipeline: pipeline.name,
        runId: () => recorder.id,
        full,
        keepRows,
        streaming,
        signal,
        report: (update) => recorder.report(node.name, update),
      })
      recorder.endStep(node.name, { status: 'succeeded', ...outcome })
      if (lookAgainInMs !== undefined) lookAgainIn?.(lookAgainInMs)
      if (outcome.action !== 'unchanged') engine.emit({ type: 'tables-changed', tables: [node.name] })
    } catch (error) {
      unavailable.add(tableKey(node.name))
      if (signal.aborted) stopStep(node.name)
      else recorder.endStep(node.name, { status: 'failed', rowsOut: 0, error: toProblem(error) })
    }
  }
  return recorder.end()
}

async function runStep(
  engine: Engine,
  { spec }: SelectedPipeline,
  node: PipelineNode,
  context: StepContext,
): Promise<StepOutcome> {
  const stepStartedAt = Date.now()
  const outcome = await (node.kind === 'source'
    ? loadSource(context, node, engine.sources.of(node.name))
    : buildTable(context, node, engine.findTable))
  if (outcome.action === 'unchanged') return outcome
  for (const input of await Promise.all(node.inputs.map(engine.findTable)))
    for (const warning of input ? inputWarnings(input) : []) context.report({ warning })
  await runAutomaticUpkeep(context, node, { vacuum: spec?.vacuum, stepStartedAt })
  return outcome
}
