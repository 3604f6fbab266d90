import { BrowserWindow, dialog, shell, type OpenDialogOptions } from 'electron'
import type { DesktopHost } from '../lakehouse/host'

export const nativeHost: DesktopHost = {
  async pickFolder(title = 'Open Folder') {
    const options: OpenDialogOptions = { title, properties: ['openDirectory', 'createDirectory'] }
    const [window] = BrowserWindow.getAllWindows()
    const { filePaths } = await (window
      ? dialog.showOpenDialog(window, options)
      : dialog.showOpenDialog(options))
    return filePaths[0] ?? null
  },
  reveal: (path) => shell.showItemInFolder(path),
}
