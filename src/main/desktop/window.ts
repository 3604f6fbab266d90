import { BrowserWindow, screen } from 'electron'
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
  window.once('ready-to-show', () => {
    if (saved?.maximized) window.maximize()
    window.show()
  })

  // The window stays until its bounds are on disk, since the app quits as soon as it has gone.
  window.once('close', (event) => {
    event.preventDefault()
    void settings
      .update({ window: { ...window.getNormalBounds(), maximized: window.isMaximized() } })
      .catch(logError)
      .finally(() => window.destroy())
  })
  return window
}
