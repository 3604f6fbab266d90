import { once } from 'node:events'
import { installation } from '../installation'
import { createWorkspace } from '../open-workspace'
import { startServer } from '../server/server'
import { openStartingFolder } from '../starting-folder'
import { note, print } from '../terminal'

export async function serve(folder: string | undefined, port: number, signal: AbortSignal): Promise<void> {
  const workspace = await createWorkspace({ remember: true, watch: true })
  try {
    await openStartingFolder(workspace, folder)
    const server = await startServer({ workspace, renderer: installation.renderer, port })
    note('Tarn is running. Open this address in a browser; Ctrl-C stops it.')
    print(server.url)
    if (!signal.aborted) await once(signal, 'abort')
    await server.close()
  } finally {
    await workspace.close()
  }
}
