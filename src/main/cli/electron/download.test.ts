import { once } from 'node:events'
import { copyFileSync, symlinkSync } from 'node:fs'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import path from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { downloadElectron } from './download'

/** Runs a copy of Electron's real installer against a mirror on loopback. */
async function downloadFrom(mirror: RequestListener) {
  const server = createServer(mirror).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => {
    server.close().closeAllConnections()
    vi.unstubAllEnvs()
  })
  for (const name of Object.keys(process.env)) if (/electron|proxy/i.test(name)) vi.stubEnv(name, undefined)
  vi.stubEnv('ELECTRON_MIRROR', `http://127.0.0.1:${(server.address() as AddressInfo).port}/`)
  vi.stubEnv('electron_config_cache', temporaryFolder())

  const copy = temporaryFolder()
  for (const name of ['install.js', 'package.json', 'checksums.json']) {
    copyFileSync(path.resolve('node_modules/electron', name), path.join(copy, name))
  }
  symlinkSync(path.resolve('node_modules'), path.join(copy, 'node_modules'), 'junction')
  return downloadElectron(copy, new AbortController().signal)
}

it('gives the reason when the mirror refuses', async () => {
  expect(await downloadFrom((_, response) => response.writeHead(404).end())).toContain('404')
})

it('gives up on a mirror that never answers', async () => {
  expect(await downloadFrom(() => undefined)).toBe('nothing arrived for 6 seconds')
})

it('waits for a slow download for as long as it moves', async () => {
  const failure = await downloadFrom((_, response) => {
    let parts = 0
    const timer = setInterval(() => (++parts < 8 ? response.write('part') : response.end()), 1000)
    response.on('close', () => clearInterval(timer))
  })
  expect(failure).toContain('checksum')
})
