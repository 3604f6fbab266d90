import { layerSchema, type TableSummary } from '@shared/contract/tables'
import { plural } from '@shared/plural'
import { showWindow } from '../electron/show-window'
import { createWorkspace, withFolder } from '../open-workspace'
import { note, print } from '../terminal'
import { runWithProgress } from './run'
import { serve } from './serve'

export interface OpenOptions {
  /** Set by `npm start`. */
  demoFirst?: boolean
}

export async function open(
  folder: string | undefined,
  { demoFirst }: OpenOptions,
  signal: AbortSignal,
): Promise<void> {
  // A mistyped folder is reported here, in the terminal where it was typed.
  if (folder !== undefined) await withFolder(folder, () => Promise.resolve())
  else if (demoFirst) await runDemoOnFirstStart(signal)

  const obstacle = await showWindow(folder, signal)
  if (obstacle === null) return
  note(`${obstacle}\nServing the same app to a browser instead.`)
  await serve(folder, 0, signal)
}

async function runDemoOnFirstStart(signal: AbortSignal): Promise<void> {
  const workspace = await createWorkspace({ remember: true })
  try {
    if (workspace.settings.current.recentFolders.length > 0) return
    const { path } = await workspace.call('folder.openDemo', {})
    note(`The demo lakehouse, with generated data, is in ${path}`)
    await runWithProgress(workspace, {}, signal)
    signal.throwIfAborted()
    print(summary(await workspace.call('tables.list', {})))
  } finally {
    await workspace.close()
  }
}

function summary(tables: TableSummary[]): string {
  const layers = layerSchema.options.map((layer) => {
    const built = tables.filter((table) => table.layer === layer && table.pipeline !== null)
    const rows = built.reduce((sum, table) => sum + (table.rows ?? 0), 0)
    return `  ${layer.padEnd(6)}  ${plural(rows, 'row')} in ${plural(built.length, 'table')}`
  })
  return ['The demo is ready.', ...layers].join('\n')
}
