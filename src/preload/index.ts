import { contextBridge, ipcRenderer, webUtils, type IpcRendererEvent } from 'electron'
import type { Bridge } from '@shared/contract'
import type { AppEvent } from '@shared/contract/events'
import { channels } from '@shared/transport'

const bridge: Bridge = {
  request: (id, name, input) => ipcRenderer.invoke(channels.request, id, name, input),
  cancel: (id) => ipcRenderer.send(channels.cancel, id),
  subscribe(listener) {
    const forward = (_: IpcRendererEvent, event: AppEvent): void => listener(event)
    ipcRenderer.on(channels.event, forward)
    return () => void ipcRenderer.removeListener(channels.event, forward)
  },
  // Before Electron 29 there is no `webUtils`, and a file carries its own path.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file) : (file as { path?: string }).path) || null,
}

contextBridge.exposeInMainWorld('tarn', bridge)
