import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { expect, it, onTestFinished, vi } from 'vitest'
import { fetchWheel } from '../../../scripts/fetch-wheel.js'
import { temporaryFolder } from '../testing/fixtures'

/** The SHA-256 of "abc", from FIPS 180. */
const ABC = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'

it('fetches a wheel from the configured index, and only with its pinned hash', async () => {
  const server = createServer(({ url, headers }, response) => {
    if (headers.authorization !== `Basic ${btoa('me:secret')}`) response.statusCode = 401
    response.end(url === '/simple/demo/' ? '<a href="../../files/demo-1.whl#sha256=0">demo</a>' : 'abc')
  }).listen(0, '127.0.0.1')
  onTestFinished(() => void (server.close(), vi.unstubAllEnvs()))
  await once(server, 'listening')
  vi.stubEnv('PIP_INDEX_URL', `http://me:secret@127.0.0.1:${(server.address() as AddressInfo).port}/simple`)
  const pin = { project: 'demo', file: 'demo-1.whl', checksum: ABC }
  const cache = temporaryFolder({ 'demo-1.whl': 'damaged' })

  expect(String(await fetchWheel(pin, cache))).toBe('abc')
  await expect(fetchWheel({ ...pin, checksum: '0'.repeat(64) }, cache)).rejects.toThrow('SHA-256')
  await expect(fetchWheel({ ...pin, file: 'demo-2.whl' }, cache)).rejects.toThrow(/^127\S+ does not list/)
})
