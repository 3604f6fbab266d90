import path from 'node:path'
import { app } from 'electron'

/** The folder on this process's command line. A checkout is run as `electron APP [FOLDER]`. */
export function folderArgument(): string | undefined {
  const operands = process.argv.slice(1).filter((argument) => !argument.startsWith('-'))
  const folder = operands[process.defaultApp ? 1 : 0]
  return folder === undefined ? undefined : path.resolve(folder)
}

type Listener = (folder: string | undefined) => void

/**
 * Requests to come forward and open a folder: from a second start of Tarn, or a drop on the Dock icon.
 * They can arrive before there is a window, so they wait for the listener.
 */
export function collectFolderRequests(): (listener: Listener) => void {
  const waiting: (string | undefined)[] = []
  let deliver: Listener = (folder) => waiting.push(folder)
  app.on('second-instance', (_event, _argv, _cwd, data) =>
    deliver((data as { folder?: string } | null)?.folder),
  )
  app.on('open-file', (event, folder) => {
    event.preventDefault()
    deliver(folder)
  })
  return (listener) => {
    deliver = listener
    waiting.forEach((folder) => listener(folder))
  }
}
