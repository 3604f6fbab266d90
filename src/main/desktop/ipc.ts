import { ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron'
import type { Reply } from '@shared/contract'
import type { AppEvent } from '@shared/contract/events'
import { channels } from '@shared/transport'
import type { Workspace } from '../lakehouse/workspace'
import { isOwnUrl } from './page'

export type SendEvent = (event: AppEvent) => void

const REFUSED: Reply = { ok: false, problem: { message: 'Tarn answers only its own window.' } }

/** The contract over IPC, for this window alone. */
export function connectWindow(window: BrowserWindow, workspace: Workspace): SendEvent {
  const contents = window.webContents
  const pending = new Map<unknown, AbortController>()
  const isTrusted = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === contents && senderFrame?.parent === null && isOwnUrl(senderFrame.url)

  ipcMain.handle(channels.request, async (event, id: unknown, name: unknown, input: unknown) => {
    if (!isTrusted(event)) return REFUSED
    const controller = new AbortController()
    pending.set(id, controller)
    try {
      return await workspace.reply(name, input, controller.signal)
    } finally {
      pending.delete(id)
    }
  })
  ipcMain.on(channels.cancel, (event, id: unknown) => {
    if (isTrusted(event)) pending.get(id)?.abort()
  })

  const send: SendEvent = (event) => {
    if (!contents.isDestroyed()) contents.send(channels.event, event)
  }
  workspace.subscribe(send)
  return send
}
