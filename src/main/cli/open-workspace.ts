import { mkdir } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { userDataFolder } from '../lakehouse/data-folder'
import { Workspace } from '../lakehouse/workspace'
import type { WorkspaceOptions } from '../lakehouse/workspace-state'
import { errorCode } from '../system/files'
import { installation } from './installation'

export function createWorkspace(options: Pick<WorkspaceOptions, 'remember' | 'watch'>): Promise<Workspace> {
  const { resources, renderer, version } = installation
  return Workspace.create({ dataFolder: userDataFolder(), resources, renderer, version, ...options })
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

/** As `withFolder`, creating the folder if it is missing. */
export async function withNewFolder<Result>(
  folder: string,
  work: (workspace: Workspace) => Promise<Result>,
): Promise<Result> {
  await mkdir(folder, { recursive: true }).catch((cause: unknown) => {
    const reason = errorCode(cause) === 'EEXIST' ? 'a file has that name' : errorCode(cause)
    throw new TarnError(`The folder ${folder} cannot be created: ${reason}.`, {}, { cause })
  })
  return withFolder(folder, work)
}
