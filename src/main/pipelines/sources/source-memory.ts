import type { DeltaStore } from '../../delta/delta-store'
import { CheckedFiles } from './checked-files'
import { WaitingFiles } from './waiting-files'

/** What a source keeps in mind between runs. Losing it costs only time. */
export interface SourceMemory {
  checked: CheckedFiles
  waiting: WaitingFiles
}

const memories = new WeakMap<DeltaStore, Map<string, SourceMemory>>()

/** Lasts as long as the open folder's `delta`. */
export function sourceMemory(root: string, delta: DeltaStore, source: string): SourceMemory {
  const sources = memories.get(delta) ?? new Map<string, SourceMemory>()
  const memory = sources.get(source) ?? {
    checked: new CheckedFiles(root, source),
    waiting: new WaitingFiles(),
  }
  memories.set(delta, sources.set(source, memory))
  return memory
}
