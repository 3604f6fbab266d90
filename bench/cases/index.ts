import type { Case } from '../harness/case'
import { airQuality } from './air-quality'
import { smallFiles } from './small-files'
import { folders } from './folders'
import { stocks } from './stocks'
import { tenfold } from './tenfold'
import { appWindow } from './window'

/** By the name given on the command line, in the order in which they run. */
export const CASES: Record<string, Case> = {
  stocks,
  tenfold,
  'small-files': smallFiles,
  'air-quality': airQuality,
  window: appWindow,
  folders,
}
