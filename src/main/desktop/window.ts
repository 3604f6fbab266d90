import { BrowserWindow, dialog, screen } from 'electron'
import { installation } from '../cli/installation'
import type { Workspace } from '../lakehouse/workspace'
import { logError } from './log'
import { fitOnScreen, MINIMUM_SIZE } from './window-bounds'

export function createWindow(settings: Workspace['settings']): BrowserWindow {
  const saved = settings.current.window
  const display = saved ? screen.getDisplayMatching(saved) : screen.getPrimaryDisplay()
  const window = new BrowserWindow({
    ...fitOnScreen(saved, display.workArea),
    minWidth: MINIMUM_SIZE.width,
    minHeight: MINIMUM_SIZE.height,
    title: 'Tarn',
    show: false,
    webPreferences: {
      preload: installation.preload,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  let isShown = false
  const show = (): void => {
    if (isShown) return
    isShown = true
    if (saved?.maximized) window.maximize()
    window.show()
  }
  window.once('ready-to-show', show)
  // On Wayland a hidden window may never be painted, and so never be ready.
  window.webContents.once('did-finish-load', show)

  // The window stays until its bounds are on disk, since the app quits as soon as it has gone.
  let areBoundsSaved = false
  window.on('close', (event) => {
    if (areBoundsSaved) return
    event.preventDefault()
    void settings
      .update({ window: { ...window.getNormalBounds(), maximized: window.isMaximized() } })
      .catch(logError)
      .finally(() => {
        areBoundsSaved = true
        if (!window.isDestroyed()) window.close()
      })
  })
  // The page objects to closing or reloading while it holds unsaved work. Preventing this event overrules it.
  window.webContents.on('will-prevent-unload', (event) => {
    if (confirmDiscarding(window)) event.preventDefault()
    else areBoundsSaved = false
  })
  return window
}

function confirmDiscarding(window: BrowserWindow): boolean {
  const choice = dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'Discard unsaved changes?',
    detail: 'To keep them, cancel and save first.',
    buttons: ['Cancel', 'Discard'],
    defaultId: 0,
    cancelId: 0,
  })
  return choice === 1
}
