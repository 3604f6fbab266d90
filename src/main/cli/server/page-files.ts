import { readFile } from 'node:fs/promises'
import path from 'node:path'
import { isInside } from '../../system/paths'

/** Inline styles are allowed because the charts, the graph and the grid position their parts with them. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

export const securityHeaders = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

const contentTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
}

export interface PageFile {
  status: number
  headers: Record<string, string>
  body: Uint8Array | string
}

/** A file of the built renderer. The window and the server both use this, so they share one policy. */
export async function pageFile(folder: string, urlPath: string): Promise<PageFile> {
  const file = path.join(folder, urlPath === '/' ? 'index.html' : urlPath)
  const type = contentTypes[path.extname(file)]
  const body = type && isInside(folder, file) ? await readFile(file).catch(() => null) : null
  return type && body
    ? { status: 200, headers: { ...securityHeaders, 'Content-Type': type }, body }
    : { status: 404, headers: { ...securityHeaders, 'Content-Type': 'text/plain' }, body: 'Not found.' }
}
