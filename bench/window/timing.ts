import type { Locator } from '@playwright/test'
import type { App } from './app'

export interface Step {
  action: 'click' | 'scroll-to-middle'
  /** A CSS selector. The step is done once it has `count` matches, of which the first is not as it was before. */
  shows: string
  count?: number
}

const PATIENCE_MS = 120_000

/** Milliseconds from an action to the painted frame that shows its result, by the page's own clock. */
export function timeStep(target: Locator, step: Step): Promise<number> {
  return target.evaluate(
    async (element: HTMLElement, { action, shows, count = 1, patience }) => {
      const before = document.querySelector(shows)?.outerHTML
      const start = performance.now()
      if (action === 'click') {
        // Tabs answer to the press.
        element.dispatchEvent(new MouseEvent('mousedown', { bubbles: true }))
        element.dispatchEvent(new MouseEvent('mouseup', { bubbles: true }))
        element.click()
      } else element.scrollTop = (element.scrollHeight - element.clientHeight) / 2
      for (;;) {
        await new Promise(requestAnimationFrame)
        const found = document.querySelectorAll(shows)
        if (found.length >= count && found[0]?.outerHTML !== before) break
        if (performance.now() - start > patience) throw new Error(`The window never showed ${shows}`)
      }
      // A task that is queued while a frame is prepared runs after it is painted.
      await new Promise((resolve) => setTimeout(resolve))
      return performance.now() - start
    },
    { ...step, patience: PATIENCE_MS },
  )
}

/** Runs in either process. The longest wait between two turns of a timer that is due every 4 ms. */
function watchThread(): { stop: () => number } {
  let [last, longest] = [performance.now(), 0]
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - last)
    last = performance.now()
  }, 4)
  return {
    stop() {
      clearInterval(timer)
      return longest
    },
  }
}

/** The longest time, in milliseconds, for which each thread answered nothing while `work` ran. */
export async function longestBlocks(
  { electron, page }: App,
  work: () => Promise<void>,
): Promise<{ main: number; page: number }> {
  const inMain = await electron.evaluateHandle(watchThread)
  const inPage = await page.evaluateHandle(watchThread)
  await work()
  return {
    main: await inMain.evaluate(({ stop }) => stop()),
    page: await inPage.evaluate(({ stop }) => stop()),
  }
}
