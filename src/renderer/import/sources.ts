import type { PipelineSummary } from '@shared/contract/pipelines'
import { useRequest } from '../api/use-request'

/** The names of the tables that are loaded from files. */
export function useSourceNames(): string[] {
  const pipelines = useRequest('pipelines.list', {}).data ?? []
  return pipelines.flatMap(({ tables }) => tables.flatMap(({ name, source }) => (source ? name : [])))
}

/** The pipelines that load these sources, and all that are built on them. */
export function pipelinesFedBy(sources: readonly string[], pipelines: readonly PipelineSummary[]): string[] {
  const tables = pipelines.flatMap(({ name: pipeline, tables: own }) =>
    own.map((table) => ({ ...table, pipeline })),
  )
  const reached = new Set(tables.filter(({ name }) => sources.includes(name)))
  // A set's loop also visits what is added during it.
  for (const { name } of reached)
    for (const table of tables)
      if (table.inputs.some((input) => input.toLowerCase() === name.toLowerCase())) reached.add(table)
  return [...new Set([...reached].map(({ pipeline }) => pipeline))]
}
