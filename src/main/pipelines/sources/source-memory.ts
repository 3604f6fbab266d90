import { CheckedFiles } from './checked-files'
import { WaitingFiles } from './waiting-files'

/** What a source remembers between runs. Losing it costs only time. */
export interface SourceMemory {
  checked: CheckedFiles
  waiting: WaitingFiles
}

/** Those of one open folder. */
export class SourceMemories {
  private readonly bySource = new Map<string, SourceMemory>()

  constructor(private readonly root: string) {}

  of(source: string): SourceMemory {
    const memory = this.bySource.get(source) ?? {
      checked: new CheckedFiles(this.root, source),
      waiting: new WaitingFiles(),
    }
    this.bySource.set(source, memory)
    return memory
  }
}
