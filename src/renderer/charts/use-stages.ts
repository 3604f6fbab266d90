import { startTransition, useEffect, useState } from 'react'

/**
 * Counts from 0 to `last` after mounting, one task at a time.
 *
 * Recharts settles everything that mounts together in one chain of synchronous renders, which React cannot
 * interrupt, and the first time also compiles its code. Mounting its parts in turn lets the page answer between them.
 */
export function useStages(last: number): number {
  const [stage, setStage] = useState(0)
  useEffect(() => {
    // Unlike a timer, a transition is not held back in a hidden window.
    if (stage < last) startTransition(() => setStage(stage + 1))
  }, [stage, last])
  return stage
}
