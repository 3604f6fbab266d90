import type { PipelineSummary, PipelineTable } from './contract/pipelines'
import type { TableSummary } from './contract/tables'

/** Why a table's rows may not be what its pipeline would give now. */
export interface Freshness {
  state: 'invalid' | 'failed' | 'stale'
  label: string
  reason: string
  pipeline: string
}

/** From worst to least. */
const labels: Record<Freshness['state'], string> = {
  invalid: 'Pipeline invalid',
  failed: 'Build failed',
  stale: 'Stale',
}

/**
 * The worst state among the named tables, or null if all are current or no pipeline writes them.
 * An invalid pipeline lists no tables, so its own are found through `owners`.
 */
export function freshnessOf(
  pipelines: readonly PipelineSummary[],
  tables: readonly string[],
  owners: readonly Pick<TableSummary, 'name' | 'pipeline'>[] = [],
): Freshness | null {
  const names = new Set(tables.map((name) => name.toLowerCase()))
  const isNamed = ({ name }: { name: string }): boolean => names.has(name.toLowerCase())
  const found = pipelines.flatMap((pipeline) => {
    if (!pipeline.error)
      return pipeline.tables.filter(isNamed).flatMap((table) => tableFreshness(pipeline, table) ?? [])
    const owns = owners.some((table) => table.pipeline === pipeline.name && isNamed(table))
    return owns
      ? [freshness('invalid', pipeline, `${pipeline.title} cannot run: ${pipeline.error.message}`)]
      : []
  })
  const order = Object.keys(labels)
  return found.sort((a, b) => order.indexOf(a.state) - order.indexOf(b.state))[0] ?? null
}

export function tableFreshness(pipeline: PipelineSummary, table: PipelineTable): Freshness | null {
  const { name, stale, rows } = table
  // A failure no longer matters once its cause is undone, and nothing is left to build.
  if (!stale || rows === null) return null
  const step = pipeline.lastRun?.steps.find((candidate) => candidate.table === name)
  if (step?.status === 'failed') {
    return freshness(
      'failed',
      pipeline,
      `${name} keeps its earlier rows. ${step.error?.message ?? ''}`.trim(),
    )
  }
  if (step?.status === 'skipped' && pipeline.lastRun?.status === 'failed') {
    return freshness(
      'failed',
      pipeline,
      `${name} keeps its earlier rows, because a table that it reads failed.`,
    )
  }
  return freshness('stale', pipeline, `${name} is out of date: ${stale}.`)
}

function freshness(state: Freshness['state'], { name }: PipelineSummary, reason: string): Freshness {
  return { state, label: labels[state], reason, pipeline: name }
}
