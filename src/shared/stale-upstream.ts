import type { PipelineSummary } from './contract/pipelines'

/** A table of another pipeline that a run would read as it stands, though it is out of date. */
export interface StaleInput {
  pipeline: string
  table: string
  reason: string
}

/** The stale tables that the named pipelines read from the others. */
export function staleUpstream(pipelines: readonly PipelineSummary[], names: readonly string[]): StaleInput[] {
  const read = new Set(
    pipelines
      .filter(({ name }) => names.includes(name))
      .flatMap(({ tables }) => tables.flatMap(({ inputs }) => inputs)),
  )
  return pipelines
    .filter(({ name }) => !names.includes(name))
    .flatMap(({ name: pipeline, tables }) =>
      tables.flatMap(({ name: table, stale: reason }) =>
        reason && read.has(table) ? [{ pipeline, table, reason }] : [],
      ),
    )
}

export function staleUpstreamMessage({ pipeline, table, reason }: StaleInput): string {
  return `The input ${table}, from the pipeline ${pipeline}, is out of date (${reason}).`
}
