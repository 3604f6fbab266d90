import type { Level } from '@shared/chart-spec'
import type { Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'

/** Fewer periods than this hardly make a shape. */
export const ENOUGH_PERIODS = 24

/** The index of the coarsest level that has enough periods in the range, or else of the finest. */
export function levelFor(levels: readonly Level[], { from, to }: Range): number {
  const index = levels.findIndex(({ grain }) => grain && (to - from) / grainMs[grain] >= ENOUGH_PERIODS)
  return index < 0 ? levels.length - 1 : index
}
