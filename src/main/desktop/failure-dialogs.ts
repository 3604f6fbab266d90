import { app, BrowserWindow, dialog } from 'electron'
import { describeProblem, toProblem } from '@shared/errors'
import { logError, logFile } from './log'

const WHERE_TO_LOOK = `The log is at ${logFile}`

export async function failToStart(error: unknown): Promise<void> {
  logError(error)
  // Until then, Linux prints the message instead of showing it.
  await app.whenReady()
  for (const window of BrowserWindow.getAllWindows()) window.hide()
  dialog.showErrorBox('Tarn could not start', `${describeProblem(toProblem(error))}\n\n${WHERE_TO_LOOK}`)
  app.exit(1)
}

/** Runs live in the main process, so they outlast the page. */
export async function askToReload(window: BrowserWindow, error: Error): Promise<boolean> {
  logError(error)
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: error.message,
    detail: `Your tables are safe and runs go on, but unsaved edits are lost.\n\n${WHERE_TO_LOOK}`,
    buttons: ['Reload', 'Quit'],
    defaultId: 0,
    cancelId: 0,
  })
  return response === 0
}
