import type { Session, WebContents } from 'electron'
import { isOwnUrl } from './page'

const LOCAL_URL = /^(data|blob|devtools):/

/** Writing to the clipboard is all that the page may ask for: the grid copies cells. */
function isPermitted(permission: string): boolean {
  return permission === 'clipboard-sanitized-write'
}

export function confineSession(session: Session, isAllowed = isOwnUrl): void {
  session.setPermissionRequestHandler((_, permission, answer) => answer(isPermitted(permission)))
  session.setPermissionCheckHandler((_, permission) => isPermitted(permission))
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !isAllowed(url) && !LOCAL_URL.test(url) }),
  )
  // Chromium downloads a dictionary for each language, even while the checker is off.
  session.setSpellCheckerLanguages([])
  session.setSpellCheckerEnabled(false)
}

export function confineContents(contents: WebContents): void {
  contents.on('will-navigate', (event) => {
    const isReload = event.url === contents.getURL()
    if (!isReload) event.preventDefault()
  })
  contents.on('will-attach-webview', (event) => event.preventDefault())
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))
}
