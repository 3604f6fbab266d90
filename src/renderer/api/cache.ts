import type { AppEvent } from '@shared/contract/events'
import type { PipelineSummary } from '@shared/contract/pipelines'
import type { Run } from '@shared/contract/runs'
import { QueryClient } from '@tanstack/react-query'

/** Answers stay fresh until an event says otherwise, and being offline is normal. */
export function createQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      queries: { staleTime: Infinity, retry: false, networkMode: 'always' },
      mutations: { networkMode: 'always' },
    },
  })
}

/** The one place that keeps cached answers in step with the main process. */
export function applyEvent(client: QueryClient, event: AppEvent): void {
  if (event.type === 'app-changed') refresh(client, ['app.state'])
  if (event.type === 'tables-changed') refresh(client, ['tables.', 'pipelines.list', 'grid.', 'chart.'])
  if (event.type === 'pipelines-changed') refresh(client, ['pipelines.', 'templates.', 'tables.'])
  if (event.type === 'run-changed') applyRun(client, event.run)
}

/** Keys do not name the folder, so its answers must go when another one opens. */
export function forgetFolder(client: QueryClient): void {
  client.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'app.state' })
}

function refresh(client: QueryClient, prefixes: string[]): void {
  const filter = {
    predicate: ({ queryKey }: { queryKey: readonly unknown[] }) =>
      prefixes.some((prefix) => String(queryKey[0]).startsWith(prefix)),
  }
  // Invalidating alone would let a first fetch, begun before the change, pass for fresh.
  void client.cancelQueries(filter).then(() => client.invalidateQueries(filter))
}

/** Progress is patched in. Only the start and the end of a run are worth asking again. */
function applyRun(client: QueryClient, run: Run): void {
  const key = ['pipelines.list', {}]
  const pipelines = client.getQueryData<PipelineSummary[]>(key)
  const isNew = pipelines?.find(({ name }) => name === run.pipeline)?.lastRun?.id !== run.id

  client.setQueryData<PipelineSummary[]>(key, (list) =>
    list?.map((pipeline) => (pipeline.name === run.pipeline ? { ...pipeline, lastRun: run } : pipeline)),
  )
  for (const [listKey, runs] of client.getQueriesData<Run[]>({ queryKey: ['runs.list'] })) {
    if (!runs?.some(({ id }) => id === run.id)) continue
    client.setQueryData(
      listKey,
      runs.map((listed) => (listed.id === run.id ? run : listed)),
    )
  }

  if (run.status !== 'running') refresh(client, ['runs.list', 'pipelines.list'])
  else if (isNew) refresh(client, ['runs.list'])
}
