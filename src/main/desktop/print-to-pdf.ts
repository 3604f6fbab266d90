import { pathToFileURL } from 'node:url'
import { BrowserWindow, session } from 'electron'
import { TarnError } from '@shared/errors'
import { confineSession } from './confinement'

/** The report's viewer sets this to a promise that resolves once every chart is drawn. */
const IS_DRAWN = 'window.reportDrawn?.then(() => true)'

/** Draws a report in a window that is never shown, and that can load nothing else. */
export async function printToPdf(file: string): Promise<Uint8Array> {
  const url = `${pathToFileURL(file).href}#print`
  const isolated = session.fromPartition('report')
  confineSession(isolated, (requested) => requested.startsWith('file:'))
  const window = new BrowserWindow({
    show: false,
    width: 1200,
    height: 800,
    webPreferences: { session: isolated, sandbox: true, spellcheck: false, backgroundThrottling: false },
  })
  try {
    await window.loadURL(url)
    if (!(await window.webContents.executeJavaScript(IS_DRAWN)))
      throw new TarnError('The report could not be drawn.')
    return await window.webContents.printToPDF({ printBackground: true, preferCSSPageSize: true })
  } finally {
    window.destroy()
  }
}
