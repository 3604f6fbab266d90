import { app } from 'electron'
import { confineContents } from './desktop/confinement'
import { failToStart } from './desktop/failure-dialogs'
import { collectFolderRequests, folderArgument } from './desktop/folder-requests'
import { logError } from './desktop/log'
import { registerPageScheme } from './desktop/page'
import { confirmWithoutSandbox } from './desktop/sandbox'
import { userDataFolder } from './lakehouse/data-folder'

/** The `appId` of electron-builder.yml. Windows shows notifications only for the id of an installed shortcut. */
const APP_ID = 'app.tarn.desktop'

async function start(): Promise<void> {
  app.setPath('userData', userDataFolder())
  const folder = folderArgument()
  if (!app.requestSingleInstanceLock({ folder })) return app.quit()

  if (process.platform === 'win32') app.setAppUserModelId(app.isPackaged ? APP_ID : process.execPath)
  registerPageScheme()
  const onFolderRequest = collectFolderRequests()
  app.on('web-contents-created', (_, contents) => confineContents(contents))
  app.on('window-all-closed', () => app.quit())
  // Loaded here, so that a native module that fails to load is reported like any other failure.
  const [{ startDesktop }] = await Promise.all([import('./desktop/start-desktop'), app.whenReady()])
  if (!(await confirmWithoutSandbox())) return app.quit()
  await startDesktop(folder, onFolderRequest)
}

process.on('unhandledRejection', logError)
process.on('uncaughtExceptionMonitor', logError)

start().catch(failToStart)
