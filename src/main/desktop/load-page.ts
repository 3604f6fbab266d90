import { app, type BrowserWindow, type WebContents } from 'electron'
import { TarnError } from '@shared/errors'
import { askToReload } from './failure-dialogs'
import { logError } from './log'
import { PAGE_URL } from './page'

/** A page whose script or preload is missing or throws still counts as loaded, so it is asked. */
const IS_RUNNING = "'started' in document.documentElement.dataset && 'tarn' in window"

/** Rejects where the window would stay blank. After a later crash, it offers to load the page again. */
export async function loadPage(window: BrowserWindow): Promise<void> {
  const contents = window.webContents
  contents.on('preload-error', (_event, _file, error) => logError(error))
  const crash = nextCrash(contents)
  const failure = await Promise.race([crash, load(contents)])
  if (window.isDestroyed() || contents.isDestroyed()) return
  if (failure) throw failure
  offerReloads(window, crash).catch(logError)
}

async function load(contents: WebContents): Promise<Error | null> {
  try {
    await contents.loadURL(PAGE_URL)
    if (await contents.executeJavaScript(IS_RUNNING)) return null
  } catch (error) {
    logError(error)
  }
  return new TarnError("The window's page did not load.", {
    hint: 'Some of its files may be missing or damaged. Install Tarn again.',
  })
}

function nextCrash(contents: WebContents): Promise<Error> {
  return new Promise((resolve) => {
    contents.once('render-process-gone', (_event, { reason, exitCode }) =>
      resolve(new TarnError(`The window stopped working (${reason}, code ${exitCode}).`)),
    )
  })
}

async function offerReloads(window: BrowserWindow, crash: Promise<Error>): Promise<void> {
  const error = await crash
  if (window.isDestroyed()) return
  if (!(await askToReload(window, error))) return app.quit()
  window.webContents.reload()
  return offerReloads(window, nextCrash(window.webContents))
}
