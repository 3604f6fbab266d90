import pLimit from 'p-limit'

/** A scan that numbers its rows uses one core, so several run at once. Each holds one of libuv's threads. */
const SCANS_AT_ONCE = 3

/** After a failure it starts no more, and waits for those under way, so that the caller can clean up. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const limit = pLimit(SCANS_AT_ONCE)
  let failed = false
  const attempt = async (item: Item): Promise<Result[]> => {
    try {
      return failed ? [] : [await work(item)]
    } catch (error) {
      failed = true
      throw error
    }
  }
  const results = await Promise.allSettled(items.map((item) => limit(attempt, item)))
  return results.flatMap((result) => {
    if (result.status === 'rejected') throw result.reason
    return result.value
  })
}
