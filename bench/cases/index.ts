import type { Case } from '../harness/case'
import { stocks } from './stocks'

/** By the name given on the command line, in the order in which they run. */
export const CASES: Record<string, Case> = {
  stocks,
}
