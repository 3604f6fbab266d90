import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge } from '@shared/contract'
import type { AppEvent } from '@shared/contract/events'
import { channels } from '@shared/transport'

// The page has many subscribers, and Node warns of a leak from the eleventh listener of one channel.
const listeners = new Set<(event: AppEvent) => void>()
ipcRenderer.on(channels.event, (_, event: AppEvent) => {
  for (const listener of [...listeners]) listener(event)
})

const bridge: Bridge = {
  request: (id, name, input) => ipcRenderer.invoke(channels.request, id, name, input),
  cancel: (id) => ipcRenderer.send(channels.cancel, id),
  subscribe(listener) {
    listeners.add(listener)
    return () => void listeners.delete(listener)
  },
  // Before Electron 29 there is no `webUtils`, and a file carries its own path.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file) : (file as { path?: string }).path) || null,
}

contextBridge.exposeInMainWorld('tarn', bridge)
