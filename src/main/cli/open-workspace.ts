import path from 'node:path'
import { userDataFolder } from '../lakehouse/data-folder'
import { Workspace } from '../lakehouse/workspace'
import { installation } from './installation'

export function createWorkspace({ remember }: { remember: boolean }): Promise<Workspace> {
  const { resources, version } = installation
  return Workspace.create({ dataFolder: userDataFolder(), resources, version, remember })
}

/** Lends a one-shot command the folder, leaving the user's recent folders as they are. */
export async function withFolder<Result>(
  folder: string,
  work: (workspace: Workspace) => Promise<Result>,
): Promise<Result> {
  const workspace = await createWorkspace({ remember: false })
  try {
    await workspace.call('folder.open', { path: path.resolve(folder) })
    return await work(workspace)
  } finally {
    await workspace.close()
  }
}
