import type { AppState } from '@shared/contract/app'
import type { AppEvent } from '@shared/contract/events'
import type { Run } from '@shared/contract/runs'
import { type Query, QueryCache, QueryClient } from '@tanstack/react-query'
import { isFleeting } from './fleeting-run'
import { refreshInTurn } from './refresh-in-turn'

/** The latest run of each pipeline, as events told it. */
export type LiveRuns = ReadonlyMap<string, Run>
export const LIVE_RUNS_KEY = ['live-runs']

/** Answers stay fresh until an event says otherwise, and being offline is normal. */
export function createQueryClient(): QueryClient {
  let folder: string | null | undefined
  const isAppState = ({ queryKey }: Pick<Query, 'queryKey'>): boolean => queryKey[0] === 'app.state'

  const client = new QueryClient({
    defaultOptions: {
      queries: { staleTime: Infinity, retry: false, networkMode: 'always' },
      mutations: { networkMode: 'always' },
    },
    queryCache: new QueryCache({
      // Keys do not name the folder, so its answers must go when it closes.
      onSuccess(data, query) {
        if (!isAppState(query)) return
        const opened = (data as AppState).folder?.path ?? null
        if (folder && folder !== opened) client.removeQueries({ predicate: (other) => !isAppState(other) })
        folder = opened
      },
    }),
  })
  return client
}

/** The one place that keeps cached answers in step with the main process. */
export function applyEvent(client: QueryClient, event: AppEvent): void {
  if (event.type === 'app-changed') refresh(client, ['app.state'])
  if (event.type === 'folder-trusted') refresh(client, [''])
  if (event.type === 'tables-changed')
    follow(client, [
      'tables.',
      'pipelines.list',
      'definition.check',
      'grid.',
      'profile.',
      'versions.list',
      'chart.',
      'tiles.',
      'wrangler.',
    ])
  if (event.type === 'pipelines-changed')
    refresh(client, [
      'pipelines.',
      'definition.read',
      'definition.check',
      'templates.',
      'tables.',
      'wrangler.open',
      'dashboards.',
      // A carried rename rewrites these too.
      'savedCharts.',
      'queries.',
    ])
  if (event.type === 'tables-counted') follow(client, ['tables.list'])
  if (event.type === 'runs-changed') follow(client, ['runs.', 'pipelines.list'])
  if (event.type === 'triggers-changed' || event.type === 'pipelines-changed')
    refresh(client, ['triggers.list'])
  if (event.type === 'charts-changed') refresh(client, ['savedCharts.'])
  if (event.type === 'dashboards-changed') refresh(client, ['dashboards.'])
  if (event.type === 'queries-changed') refresh(client, ['queries.'])
  if (event.type === 'simulation-changed') refresh(client, ['demo.'])
  if (event.type === 'run-changed') applyRun(client, event.run)
}

/** For when the user comes back from elsewhere, where they may have added files or run a command. */
export function refreshListings(client: QueryClient): void {
  refresh(client, [
    'pipelines.list',
    'definition.read',
    'tables.list',
    'runs.',
    'templates.',
    'savedCharts.',
    'queries.',
    'dashboards.',
  ])
}

/** For a pipeline that has given up its name, which another may take. */
export function forgetLiveRun(client: QueryClient, pipeline: string): void {
  client.setQueryData<LiveRuns>(
    LIVE_RUNS_KEY,
    (live) => new Map([...(live ?? [])].filter(([name]) => name !== pipeline)),
  )
}

function named(prefixes: string[]): { predicate: (query: Query) => boolean } {
  return { predicate: ({ queryKey }) => prefixes.some((prefix) => String(queryKey[0]).startsWith(prefix)) }
}

/** As `refresh`, for the changes that a stream makes again and again. */
function follow(client: QueryClient, prefixes: string[]): void {
  for (const query of client.getQueryCache().findAll(named(prefixes))) void refreshInTurn(client, query)
}

function refresh(client: QueryClient, prefixes: string[]): void {
  const filter = named(prefixes)
  // Invalidating alone would let a first fetch, begun before the change, pass for fresh.
  void client.cancelQueries(filter).then(() => client.invalidateQueries(filter))
}

/** Progress is kept apart from the lists, which a slow answer could set back. Only a start or an end refetches. */
function applyRun(client: QueryClient, run: Run): void {
  if (isFleeting(run)) return
  const live = client.getQueryData<LiveRuns>(LIVE_RUNS_KEY)
  client.setQueryData<LiveRuns>(LIVE_RUNS_KEY, new Map(live).set(run.pipeline, run))
  if (run.status !== 'running') follow(client, ['runs.', 'pipelines.list'])
  else if (live?.get(run.pipeline)?.id !== run.id) follow(client, ['runs.list'])
}
