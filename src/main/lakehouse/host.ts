import type { StartProcess } from '../python/sandbox'

/** What only the surrounding program can do. The desktop provides it; a browser or a terminal has none. */
export interface DesktopHost {
  pickFolder(title?: string): Promise<string | null>
  /** Asks where to save a file, and whether to replace one that is there. */
  pickSaveFile(fileName: string): Promise<string | null>
  /** Prints an exported dashboard, given the path of its HTML file. */
  printToPdf(file: string): Promise<Uint8Array>
  /** Shows an absolute path in the file manager. Never opens or runs it. */
  reveal(path: string): void
  startProcess?: StartProcess
}
