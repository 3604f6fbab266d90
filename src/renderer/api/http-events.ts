import type { Bridge } from '@shared/contract'
import type { AppEvent } from '@shared/contract/events'

const SHARED_NAME = 'tarn-events'
const RETRY_MS = 1000

/**
 * One tab holds the event stream and passes it on to the others, because a stream for each would use up
 * the browser's six connections. When that tab closes, the lock hands the job to the next.
 */
export function shareEvents(connect: () => Promise<Response>): Bridge['subscribe'] {
  const listeners = new Set<(event: AppEvent) => void>()
  const notify = (event: AppEvent): void => listeners.forEach((listener) => listener(event))
  const otherTabs = new BroadcastChannel(SHARED_NAME)
  otherTabs.onmessage = (message: MessageEvent<AppEvent>) => notify(message.data)
  const publish = (event: AppEvent): void => {
    otherTabs.postMessage(event)
    notify(event)
  }

  void navigator.locks.request(SHARED_NAME, async () => {
    for (let missedEvents = false; ; missedEvents = true) {
      const response = await connect().catch(() => null)
      if (response?.ok && response.body) {
        if (missedEvents) publish({ type: 'app-changed' })
        await readEvents(response.body, publish)
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS))
    }
  })

  return (listener) => {
    listeners.add(listener)
    return () => listeners.delete(listener)
  }
}

/** Returns when the stream ends or breaks. */
async function readEvents(
  body: NonNullable<Response['body']>,
  publish: (event: AppEvent) => void,
): Promise<void> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader()
  let unfinished = ''
  for (;;) {
    const chunk = await reader.read().catch(() => null)
    if (!chunk || chunk.done) return
    const lines = (unfinished + chunk.value).split('\n')
    unfinished = lines.pop() ?? ''
    for (const line of lines) publish(JSON.parse(line) as AppEvent)
  }
}
