import { realpath } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { exists } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { createDemo } from '../demo/create-demo'
import type { DesktopHost } from '../host'
import { describeFolder } from '../lakehouse'
import type { WorkspaceState } from '../workspace-state'
import type { Handlers } from './handler'

export const appHandlers: Handlers<'app' | 'folder'> = {
  'app.state': async (_, { workspace: { options, settings, folder } }) => ({
    version: options.version,
    host: options.desktop ? 'desktop' : 'browser',
    folder: folder === null ? null : describeFolder(folder),
    recentFolders: await Promise.all(
      settings.current.recentFolders.map(async (recent) => ({
        ...describeFolder(recent),
        exists: await exists(recent).catch(() => false),
      })),
    ),
    theme: settings.current.theme,
  }),

  'app.setTheme': async ({ theme }, { workspace }) => {
    await workspace.settings.update({ theme })
    workspace.emit({ type: 'app-changed' })
    return null
  },

  'app.pickFolder': ({ title }, { workspace }) => desktopOf(workspace).pickFolder(title),

  'folder.open': async ({ path: folder }, { workspace }) => {
    await workspace.switchTo(folder)
    return describeFolder(workspace.lakehouse.root)
  },

  'folder.close': async (_, { workspace }) => {
    await workspace.switchTo(null)
    return null
  },

  'folder.trust': async (_, { workspace }) => {
    await workspace.trust.grant(workspace.lakehouse.root)
    workspace.emit({ type: 'folder-trusted' })
    return null
  },

  'folder.forget': async ({ path: folder }, { workspace }) => {
    await workspace.settings.update({
      recentFolders: workspace.settings.current.recentFolders.filter((recent) => recent !== folder),
      trustedFolders: workspace.settings.current.trustedFolders.filter((other) => other !== folder),
      triggeredFolders: workspace.settings.current.triggeredFolders.filter((other) => other !== folder),
    })
    workspace.emit({ type: 'app-changed' })
    return null
  },

  'folder.openDemo': async (_, { workspace }) => {
    const folder = path.join(workspace.options.dataFolder, 'Tarn demo')
    if (!(await exists(path.join(folder, 'pipelines')))) await createDemo(folder, workspace.options.resources)
    await workspace.trust.grant(await realpath(folder))
    return workspace.call('folder.open', { path: folder })
  },

  'folder.reveal': async ({ path: target }, { workspace }) => {
    desktopOf(workspace).reveal(await resolveInside(workspace.lakehouse.root, target))
    return null
  },
}

function desktopOf({ options }: WorkspaceState): DesktopHost {
  if (!options.desktop) throw new TarnError('Only the desktop app can do this.')
  return options.desktop
}
