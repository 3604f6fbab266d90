import path from 'node:path'
import { _electron, type ElectronApplication, type Page } from '@playwright/test'
import { hasDisplay, installedElectron } from '../../src/main/cli/electron/binary'

export interface App {
  electron: ElectronApplication
  page: Page
}

/** Lends `work` the real window, on the welcome screen, with its settings in `dataFolder`. */
export async function withApp<Result>(
  dataFolder: string,
  work: (app: App) => Promise<Result>,
): Promise<Result> {
  if (!installedElectron(path.resolve('node_modules/electron')) || !hasDisplay()) {
    throw new Error('This case needs Electron and a display. Without a screen, run it under xvfb-run.')
  }
  const env = { ...process.env, TARN_DATA_DIR: dataFolder }
  const electron = await _electron.launch({ args: [path.resolve()], env })
  try {
    const page = await electron.firstWindow()
    await page.getByRole('main').getByRole('button', { name: 'Open folder' }).waitFor()
    return await work({ electron, page })
  } finally {
    await electron.close()
  }
}

/** Makes the native dialog choose this folder. */
export async function answerOpenDialog({ electron }: App, folder: string): Promise<void> {
  await electron.evaluate(({ dialog }, chosen) => {
    dialog.showOpenDialog = () => Promise.resolve({ canceled: false, filePaths: [chosen] })
  }, folder)
}
