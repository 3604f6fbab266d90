import type { Case } from '../harness/case'
import { airQuality } from './air-quality'
import { stocks } from './stocks'
import { tenfold } from './tenfold'

/** By the name given on the command line, in the order in which they run. */
export const CASES: Record<string, Case> = {
  stocks,
  tenfold,
  'air-quality': airQuality,
}
