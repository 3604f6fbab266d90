import { type BrowserWindow, Notification } from 'electron'
import { describeProblem, type Problem } from '@shared/errors'

/** A notification that is collected no longer hears its click. */
let latest: Notification | null = null

/**
 * Tells of a failure in the background. A click brings the window forward. macOS drops the notifications of an
 * unsigned app, so the window also asks for attention, and shows the failure itself.
 */
export function notifyFailure(window: BrowserWindow, title: string, problem: Problem): void {
  if (!window.isDestroyed() && !window.isFocused()) {
    window.flashFrame(true)
    window.once('focus', () => window.flashFrame(false))
  }
  if (!Notification.isSupported()) return
  const text = describeProblem({ ...problem, hint: undefined })
  // Linux desktops read a notification's body as markup, and a problem can quote a stranger's file.
  const body = process.platform === 'linux' ? text.replaceAll('<', '‹').replaceAll('>', '›') : text
  latest = new Notification({ title: `${title} failed`, body })
  latest.on('click', () => {
    if (!window.isDestroyed()) window.show()
  })
  latest.show()
}
