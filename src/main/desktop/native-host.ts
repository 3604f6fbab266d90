import path from 'node:path'
import {
  BrowserWindow,
  dialog,
  shell,
  utilityProcess,
  type OpenDialogOptions,
  type SaveDialogOptions,
} from 'electron'
import type { DesktopHost } from '../lakehouse/host'
import { printToPdf } from './print-to-pdf'

export const nativeHost: DesktopHost = {
  async pickFolder(title = 'Open Folder') {
    const options: OpenDialogOptions = { title, properties: ['openDirectory', 'createDirectory'] }
    const [window] = BrowserWindow.getAllWindows()
    const { filePaths } = await (window
      ? dialog.showOpenDialog(window, options)
      : dialog.showOpenDialog(options))
    return filePaths[0] ?? null
  },
  async pickSaveFile(fileName) {
    const extension = path.extname(fileName).slice(1)
    const options: SaveDialogOptions = {
      defaultPath: fileName,
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    }
    const [window] = BrowserWindow.getAllWindows()
    const { canceled, filePath } = await (window
      ? dialog.showSaveDialog(window, options)
      : dialog.showSaveDialog(options))
    return canceled ? null : filePath
  },
  printToPdf,
  reveal: (target) => shell.showItemInFolder(target),
  startProcess: (script, argument, flags) =>
    utilityProcess.fork(script, [argument], {
      env: {},
      execArgv: flags,
      stdio: ['ignore', 'pipe', 'ignore'],
      serviceName: 'Tarn Python',
    }),
}
