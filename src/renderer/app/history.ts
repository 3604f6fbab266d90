export type Route =
  | { screen: 'overview' }
  | { screen: 'charts' }
  | { screen: 'dashboard'; name: string }
  | { screen: 'sql' }
  | { screen: 'jobs' }
  | { screen: 'pipeline'; name: string }
  /** Without a table, a new one: in SQL, or from a change feed. */
  | { screen: 'definition'; pipeline: string; table?: string; isFeed?: boolean }
  /** New steps on the table, and the pipeline that saving proposes. */
  | { screen: 'wrangler'; name: string; pipeline?: string }
  /** The steps that define the table. */
  | { screen: 'steps'; name: string; pipeline: string }
  | { screen: 'table'; name: string; tab?: TableTab }

export type TableTab = 'data' | 'profile' | 'chart' | 'versions' | 'definition' | 'rejected'

export interface History {
  past: Route[]
  current: Route
  future: Route[]
}

export type Move = Route | 'back' | 'forward'

export const startingHistory: History = { past: [], current: { screen: 'overview' }, future: [] }

/** The same for every tab of a screen. */
export function routeKey(route: Route): string {
  if (route.screen === 'definition')
    return `definition/${route.pipeline}/${route.table ?? (route.isFeed ? '/feed' : '')}`
  return 'name' in route ? `${route.screen}/${route.name}` : route.screen
}

export function applyMove(history: History, move: Move): History {
  const { past, current, future } = history
  if (move === 'back') {
    const previous = past.at(-1)
    return previous ? { past: past.slice(0, -1), current: previous, future: [current, ...future] } : history
  }
  if (move === 'forward') {
    const [next, ...rest] = future
    return next ? { past: [...past, current], current: next, future: rest } : history
  }
  if (routeKey(move) === routeKey(current)) return { ...history, current: move }
  return { past: [...past, current], current: move, future: [] }
}
