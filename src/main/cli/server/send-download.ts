import { createReadStream } from 'node:fs'
import { rm, stat } from 'node:fs/promises'
import type { ServerResponse } from 'node:http'
import { pipeline } from 'node:stream/promises'
import type { Download } from '../../lakehouse/downloads'
import { Refusal } from './guards'
import { securityHeaders } from './page-files'

export async function sendDownload(download: Download | undefined, response: ServerResponse): Promise<void> {
  if (!download) throw new Refusal(404, 'This download is no longer here.', 'Export again.')
  const { file, fileName } = download
  response.writeHead(200, {
    ...securityHeaders,
    'Content-Type': 'application/octet-stream',
    'Content-Length': (await stat(file)).size,
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(fileName)}`,
  })
  // Once the headers are out, the closed connection is the only way to report a failure.
  await pipeline(createReadStream(file), response).catch(() => undefined)
  await rm(file, { force: true }).catch(() => undefined)
}
