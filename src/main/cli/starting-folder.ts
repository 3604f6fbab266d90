import path from 'node:path'
import type { Workspace } from '../lakehouse/workspace'

/** Opens the folder that was asked for, or else the last one. If that is gone, the app starts at Welcome. */
export async function openStartingFolder(workspace: Workspace, folder: string | undefined): Promise<void> {
  const { lastFolder } = workspace.settings.current
  if (folder !== undefined) await workspace.call('folder.open', { path: path.resolve(folder) })
  else if (lastFolder) await workspace.reply('folder.open', { path: lastFolder })
}
