import type { Run } from '@shared/contract/runs'
import { toProblem } from '@shared/errors'
import { type Pipeline, type PipelineNode, tableKey } from '../definition/pipeline'
import type { Engine } from '../engine'
import { loadSource } from '../sources/load-source'
import { buildTable } from '../tables/build-table'
import type { RunRecorder } from './run-recorder'
import type { StepContext, StepOutcome } from './step-context'

export interface RunOptions {
  full: boolean
  streaming: boolean
  signal: AbortSignal
  /** The keys of the tables that failed or were skipped, shared along a chain of pipelines. */
  unavailable: Set<string>
}

/** Runs each step in turn. A failed step stops only the steps that read its table. */
export async function runPipeline(
  engine: Engine,
  pipeline: Pipeline,
  recorder: RunRecorder,
  { full, streaming, signal, unavailable }: RunOptions,
): Promise<Run> {
  for (const node of pipeline.nodes) {
    const missing = node.inputs.find((input) => unavailable.has(input))
    if (signal.aborted) {
      recorder.endStep(node.name, { status: 'cancelled' })
      continue
    }
    if (missing) {
      unavailable.add(tableKey(node.name))
      recorder.endStep(node.name, { status: 'skipped', summary: `Its input ${missing} was not updated` })
      continue
    }

    try {
      recorder.beginStep(node.name)
      const outcome = await runStep(engine, node, {
        database: engine.database,
        delta: engine.delta,
        pipeline: pipeline.name,
        runId: recorder.id,
        full,
        streaming,
        signal,
        report: (update) => recorder.report(node.name, update),
      })
      recorder.endStep(node.name, { status: 'succeeded', ...outcome })
      if (outcome.action !== 'unchanged') engine.emit({ type: 'tables-changed', tables: [node.name] })
    } catch (error) {
      unavailable.add(tableKey(node.name))
      recorder.endStep(
        node.name,
        signal.aborted
          ? { status: 'cancelled', rowsOut: 0 }
          : { status: 'failed', rowsOut: 0, error: toProblem(error) },
      )
    }
  }
  return recorder.end()
}

function runStep(engine: Engine, node: PipelineNode, context: StepContext): Promise<StepOutcome> {
  return node.kind === 'source' ? loadSource(context, node) : buildTable(context, node, engine.findTable)
}
