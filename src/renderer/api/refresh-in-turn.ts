import type { Query, QueryClient } from '@tanstack/react-query'

const MIN_REST_MS = 200
const MAX_REST_MS = 3000

const refreshing = new WeakSet<Query>()
const outdated = new WeakSet<Query>()

/**
 * For data that keeps changing. An answer on its way is let through, since cancelling it at each change would
 * starve a slow query. All the changes meanwhile then cost one more request, after a rest.
 */
export async function refreshInTurn(client: QueryClient, query: Query): Promise<void> {
  query.invalidate()
  outdated.add(query)
  if (refreshing.has(query)) return
  refreshing.add(query)
  if (query.state.fetchStatus === 'fetching') await query.promise?.catch(() => null)
  while (outdated.delete(query)) {
    const began = performance.now()
    await client.invalidateQueries({ predicate: (other) => other === query })
    // As long as the request took, which leaves DuckDB time for the runs.
    const rest = Math.min(Math.max(performance.now() - began, MIN_REST_MS), MAX_REST_MS)
    await new Promise((resolve) => setTimeout(resolve, rest))
  }
  refreshing.delete(query)
}
