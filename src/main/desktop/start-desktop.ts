import Database from 'better-sqlite3'
import { app, dialog, Menu, nativeTheme, session } from 'electron'
import { toProblem } from '@shared/errors'
import { installation } from '../cli/installation'
import { openStartingFolder } from '../cli/starting-folder'
import { hasAbandonedQueries } from '../duckdb/query-threads'
import { Workspace } from '../lakehouse/workspace'
import { exitNow, QUIT_DEADLINE_MS } from '../system/exit-now'
import { confineSession } from './confinement'
import type { collectFolderRequests } from './folder-requests'
import { connectWindow } from './ipc'
import { loadPage } from './load-page'
import { logError } from './log'
import { buildMenu, type MenuActions } from './menu'
import { nativeHost } from './native-host'
import { notifyFailure } from './notify-failure'
import { servePage } from './page'
import { createWindow } from './window'

export async function startDesktop(
  folder: string | undefined,
  onFolderRequest: ReturnType<typeof collectFolderRequests>,
): Promise<void> {
  // SQLite's native module loads on first use, which would otherwise be in the middle of a run.
  new Database(':memory:').close()
  confineSession(session.defaultSession)
  servePage(session.defaultSession)
  const { resources, renderer, version } = installation
  app.setAboutPanelOptions({ applicationName: 'Tarn', applicationVersion: version })
  const dataFolder = app.getPath('userData')
  const workspace = await Workspace.create({
    dataFolder,
    resources,
    renderer,
    version,
    desktop: nativeHost,
    remember: true,
    watch: true,
  })
  closeBeforeQuitting(workspace)
  const problem = await openStartingFolder(workspace, folder).then(() => null, toProblem)

  const window = createWindow(workspace.settings)
  const send = connectWindow(window, workspace)
  const attempt = (work: Promise<unknown>): void => {
    work.catch((error: unknown) => send({ type: 'problem', problem: toProblem(error) }))
  }
  const actions: MenuActions = {
    command: (command) => send({ type: 'command', command }),
    openFolder: (path) => send({ type: 'folder-requested', path }),
    closeFolder: () => send({ type: 'folder-requested', path: null }),
    setTheme: (theme) => attempt(workspace.call('app.setTheme', { theme })),
  }
  const reflectState = async (): Promise<void> => {
    const state = await workspace.call('app.state', {})
    nativeTheme.themeSource = state.theme
    Menu.setApplicationMenu(buildMenu(state, actions))
  }
  workspace.subscribe((event) => {
    if (event.type === 'app-changed') attempt(reflectState())
    if (event.type === 'trigger-failed') notifyFailure(window, event.title, event.problem)
  })
  await reflectState()
  await loadPage(window)

  onFolderRequest((requested) => {
    if (window.isDestroyed()) return
    if (window.isMinimized()) window.restore()
    window.focus()
    if (requested !== undefined) actions.openFolder(requested)
  })
  // Not sent as an event, which the page may not be listening for yet.
  if (problem)
    await dialog.showMessageBox(window, { type: 'error', message: problem.message, detail: problem.hint })
}

/** A run in progress is cancelled and recorded as such before the process ends, unless that passes the deadline. */
function closeBeforeQuitting(workspace: Workspace): void {
  app.once('will-quit', (event) => {
    event.preventDefault()
    setTimeout(() => exitNow(1), QUIT_DEADLINE_MS)
    void workspace
      .close()
      .catch(logError)
      .finally(() => (hasAbandonedQueries() ? exitNow(0) : app.exit()))
  })
}
