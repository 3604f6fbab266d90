import type { Locator, Page } from '@playwright/test'
import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, type App } from './test'

/** Chooses an item of the open menu, and gives the file that it saves into `folder`, on either host. */
export async function savedBy({ page, electron }: App, item: string, folder: string) {
  const choose = () => page.getByRole('menuitem', { name: item, exact: true }).click()
  if (!electron) {
    const [download] = await Promise.all([page.waitForEvent('download'), choose()])
    const file = path.join(folder, download.suggestedFilename())
    await download.saveAs(file)
    return { name: path.basename(file), bytes: readFileSync(file) }
  }
  // Rows go through Tarn's own dialog, and images through Chromium's. Both take the suggested name.
  const chosen = await electron.evaluateHandle(({ dialog, session }, into) => {
    const answer = { file: '' }
    const onDownload = (_: unknown, download: Electron.DownloadItem) => {
      download.setSavePath(`${into}/${download.getFilename()}`)
      download.once('done', () => (answer.file = download.getSavePath()))
    }
    session.defaultSession.once('will-download', onDownload)
    dialog.showSaveDialog = (...args: unknown[]) => {
      session.defaultSession.off('will-download', onDownload)
      answer.file = `${into}/${(args.at(-1) as { defaultPath: string }).defaultPath}`
      return Promise.resolve({ canceled: false, filePath: answer.file, bookmark: '' })
    }
    return answer
  }, folder)
  await choose()
  const file = () => chosen.evaluate((answer) => answer.file)
  await expect.poll(async () => existsSync(await file())).toBe(true)
  return { name: path.basename(await file()), bytes: readFileSync(await file()) }
}

export async function exported(app: App, format: string, folder: string) {
  await app.page.getByRole('button', { name: /^Export/ }).click()
  return savedBy(app, format, folder)
}

/** A drag from outside the window, which no script in the page could imitate. It ends on an element, or on the page. */
export async function drop(target: Page | Locator, ...files: string[]) {
  await (
    await dragOver(target, ...files)
  )()
}

/** Holds the files over the target, and gives a function that lets go of them. */
export async function dragOver(target: Page | Locator, ...files: string[]) {
  const page = 'page' in target ? target.page() : target
  const box = 'page' in target ? await target.boundingBox() : null
  const point = box ? { x: box.x + box.width / 2, y: box.y + box.height / 2 } : { x: 500, y: 300 }
  const session = await page.context().newCDPSession(page)
  const send = (type: 'dragEnter' | 'dragOver' | 'drop') =>
    session.send('Input.dispatchDragEvent', {
      type,
      ...point,
      data: { items: [], files, dragOperationsMask: 1 },
    })
  await send('dragEnter')
  await send('dragOver')
  return () => send('drop')
}
