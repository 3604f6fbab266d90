import { once } from 'node:events'
import { request, type IncomingMessage } from 'node:http'
import path from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, it, onTestFinished, vi } from 'vitest'
import { routes } from '@shared/transport'
import { Workspace } from '../../lakehouse/workspace'
import { temporaryFolder } from '../../testing/fixtures'
import { MAX_BODY_BYTES } from './guards'
import { startServer } from './server'

const STATE = JSON.stringify({ name: 'app.state', input: {} })

async function serving(port = 0) {
  const dataFolder = temporaryFolder()
  const workspace = await Workspace.create({
    dataFolder,
    resources: dataFolder,
    version: '1.2.3',
    remember: true,
  })
  onTestFinished(() => workspace.close())
  const files = temporaryFolder({ 'page/index.html': 'The page', 'private.js': 'private' })
  const server = await startServer({ workspace, renderer: path.join(files, 'page'), port })
  onTestFinished(() => server.close())
  const url = new URL(server.url)
  const token = url.searchParams.get('token')

  // Unlike `fetch`, this sends the path and the Host header as they are given.
  function begin(route: string, body?: string, headers: Record<string, string> = {}) {
    return request(url, {
      path: route,
      method: body === undefined ? 'GET' : 'POST',
      headers: { authorization: `Bearer ${token}`, ...headers },
    }).end(body)
  }
  const send = async (...args: Parameters<typeof begin>) =>
    (await once(begin(...args), 'response'))[0] as IncomingMessage
  const status = async (...args: Parameters<typeof begin>) => (await send(...args)).resume().statusCode
  return { workspace, url, token, begin, send, status }
}

it('listens on loopback alone, with a new token at each start', async () => {
  const [first, second] = [await serving(), await serving()]
  expect(first.url.hostname).toBe('127.0.0.1')
  expect(first.token).toMatch(/^[0-9a-f]{48}$/)
  expect(await second.status(routes.request, STATE, { authorization: `Bearer ${first.token}` })).toBe(401)
})

it('answers a request, and streams events', async () => {
  const { send } = await serving()
  expect(JSON.parse(await text(await send(routes.request, STATE)))).toMatchObject({
    value: { version: '1.2.3' },
  })
  const event = once(await send(routes.events), 'data')
  await send(routes.request, JSON.stringify({ name: 'app.setTheme', input: { theme: 'dark' } }))
  expect(String((await event)[0])).toBe('{"type":"app-changed"}\n')
})

it('needs the token for requests and events', async () => {
  const { status } = await serving()
  expect(await status(routes.request, STATE, { authorization: '' })).toBe(401)
  expect(await status(routes.events, undefined, { authorization: '' })).toBe(401)
})

it('refuses another Host or Origin, but allows a tunnel from another port', async () => {
  const { status } = await serving()
  expect(await status('/', undefined, { host: 'localhost.example.test' })).toBe(403)
  expect(await status(routes.request, STATE, { origin: 'http://127.0.0.1:1' })).toBe(403)
  expect(await status(routes.request, STATE, { origin: 'null' })).toBe(403)
  expect(await status(routes.request, STATE, { host: 'localhost:9', origin: 'http://localhost:9' })).toBe(200)
})

it('refuses an oversized or malformed request', async () => {
  const { status, send } = await serving()
  expect(await status(routes.request, STATE.padEnd(MAX_BODY_BYTES))).toBe(200)
  expect(await status(routes.request, STATE.padEnd(MAX_BODY_BYTES + 1))).toBe(413)
  expect(await status(routes.request, 'null')).toBe(400)
  expect(await status(routes.request)).toBe(405)
  expect(JSON.parse(await text(await send(routes.request, '{"name":"constructor"}')))).toMatchObject({
    ok: false,
  })
})

it('serves the page under a strict policy, and no file outside it', async () => {
  const { send, status } = await serving()
  const page = await send('/')
  expect(page.headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';")
  expect(await text(page)).toBe('The page')
  for (const route of ['/../private.js', '/%2e%2e/private.js', '/..%2fprivate.js', '/..\\private.js']) {
    expect(await status(route)).toBe(404)
  }
})

it('cancels the work of a request that the page abandons', async () => {
  const { workspace, begin } = await serving()
  const reply = vi.spyOn(workspace, 'reply').mockReturnValue(new Promise(() => undefined))
  const pending = begin(routes.request, STATE).on('error', () => undefined)
  await vi.waitUntil(() => reply.mock.lastCall, 30_000)
  const signal = reply.mock.lastCall![2]!
  expect(signal.aborted).toBe(false)
  pending.destroy()
  await once(signal, 'abort')
})

it('says when its port is taken', async () => {
  const { url } = await serving()
  await expect(serving(Number(url.port))).rejects.toThrow(`Port ${url.port} is in use.`)
})
