import { setMaxListeners } from 'node:events'

export interface LinkedSignal {
  signal: AbortSignal
  /** Call when the work has ended, so that long-lived signals do not gather listeners. */
  release(): void
}

/** `AbortSignal.any`, which the Node inside the oldest tested Electron lacks. */
export function anySignal(...signals: (AbortSignal | undefined)[]): LinkedSignal {
  const controller = new AbortController()
  const sources = signals.filter((signal) => signal !== undefined)
  const abort = (): void => controller.abort(sources.find((source) => source.aborted)?.reason)
  for (const source of sources) {
    if (source.aborted) abort()
    setMaxListeners(0, source)
    source.addEventListener('abort', abort)
  }
  return {
    signal: controller.signal,
    release: () => sources.forEach((source) => source.removeEventListener('abort', abort)),
  }
}
