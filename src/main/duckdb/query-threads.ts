import pLimit from 'p-limit'
import { TarnError } from '@shared/errors'

// Each query holds one of libuv's four threads, and file access needs one too.
const THREADS = 3
const limit = pLimit(THREADS)
let abandoned = 0

/** Runs a query once there is a thread to spare for it. The threads belong to the process, not to a folder. */
export function onQueryThread<Result>(query: () => Promise<Result>): Promise<Result> {
  if (abandoned < THREADS) return limit(query)
  throw new TarnError('Queries that could not be stopped are using all of the threads.', {
    hint: 'Wait until they end, or restart Tarn.',
  })
}

/** Counts a query that nobody waits for any longer, until it ends. */
export function abandon(query: Promise<unknown>): void {
  abandoned++
  void Promise.allSettled([query]).then(() => abandoned--)
}

/** Such a query would hold back an ordinary exit. */
export function hasAbandonedQueries(): boolean {
  return abandoned > 0
}
