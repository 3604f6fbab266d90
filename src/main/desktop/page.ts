/// <reference types="vite/client" />
import { protocol, type Session } from 'electron'
import { installation } from '../cli/installation'
import { pageFile } from '../cli/server/page-files'

// A scheme of its own gives the page an origin that cannot read the disk, as a file: page could.
const SCHEME = 'tarn'
/** Under `npm run dev`, the server that reloads the page. No build for users can have one. */
const DEV_SERVER = import.meta.env.DEV ? process.env.ELECTRON_RENDERER_URL : undefined
export const PAGE_URL = DEV_SERVER ? `${DEV_SERVER}/` : `${SCHEME}://app/`

export function isOwnUrl(url: string): boolean {
  // The development server tells of changes over a WebSocket.
  return (DEV_SERVER ? url.replace(/^ws:/, 'http:') : url).startsWith(PAGE_URL)
}

/** Must be called before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ])
}

export function servePage(session: Session): void {
  session.protocol.handle(SCHEME, async ({ url }) => {
    const { body, ...init } = await pageFile(installation.renderer, new URL(url).pathname)
    return new Response(body as ConstructorParameters<typeof Response>[0], init)
  })
}
