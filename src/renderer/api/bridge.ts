import type { Bridge } from '@shared/contract'
import { createHttpBridge } from './http-bridge'

declare global {
  interface Window {
    /** Set by the preload, so present only in the desktop app. */
    tarn?: Bridge
  }
}

export const bridge: Bridge = window.tarn ?? createHttpBridge()
