import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Reply } from '@shared/contract'
import { TarnError, toProblem } from '@shared/errors'
import { routes, TOKEN_PARAMETER } from '@shared/transport'
import type { Workspace } from '../../lakehouse/workspace'
import { errorCode } from '../../system/files'
import { checkOrigin, checkToken, readCall, Refusal } from './guards'
import { pageFile, securityHeaders } from './page-files'
import { receiveUpload } from './receive-upload'
import { sendDownload } from './send-download'

const LOOPBACK = '127.0.0.1'

export interface ServerOptions {
  workspace: Pick<Workspace, 'reply' | 'subscribe' | 'downloads' | 'lakehouse'>
  /** The folder of the built renderer. */
  renderer: string
  /** 0 takes any free port. */
  port: number
}

export interface RunningServer {
  /** With the token. */
  url: string
  close(): Promise<void>
}

/** The contract over HTTP. The page's own files are public; everything about the user needs the token. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const token = randomBytes(24).toString('hex')
  // A large upload through a tunnel can outlast Node's five minutes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    respond(options, token, request, response).catch((error: unknown) => {
      const status = error instanceof Refusal ? error.status : 500
      sendReply(response, status, { ok: false, problem: toProblem(error) })
    })
  })
  const { address, port } = await listen(server, options.port)
  return {
    url: `http://${address}:${port}/?${TOKEN_PARAMETER}=${token}`,
    async close() {
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}

async function listen(server: Server, port: number): Promise<AddressInfo> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening')
    return server.address() as AddressInfo
  } catch (cause) {
    const reason = errorCode(cause) === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${errorCode(cause)})`
    throw new TarnError(`Port ${port} ${reason}.`, { hint: 'Choose another with --port.' }, { cause })
  }
}

async function respond(
  { workspace, renderer }: ServerOptions,
  token: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  checkOrigin(request)
  const [pathname = '/'] = (request.url ?? '/').split('?')
  const method = pathname === routes.request || pathname === routes.upload ? 'POST' : 'GET'
  if (pathname.startsWith('/api/')) checkToken(request, token)
  if (request.method !== method) throw new Refusal(405, `This address takes only ${method}.`)

  if (pathname === routes.request) {
    const abandoned = new AbortController()
    response.on('close', () => response.writableEnded || abandoned.abort())
    const { name, input } = await readCall(request)
    sendReply(response, 200, await workspace.reply(name, input, abandoned.signal))
  } else if (pathname === routes.upload) {
    sendReply(response, 200, await receiveUpload(workspace, request))
  } else if (pathname === routes.events) {
    response.writeHead(200, { ...securityHeaders, 'Content-Type': 'application/x-ndjson' }).flushHeaders()
    const unsubscribe = workspace.subscribe((event) => response.write(`${JSON.stringify(event)}\n`))
    response.on('close', unsubscribe)
  } else if (pathname.startsWith(routes.downloads)) {
    await sendDownload(workspace.downloads.take(pathname), response)
  } else {
    const { status, headers, body } = await pageFile(renderer, pathname)
    response.writeHead(status, headers).end(body)
  }
}

function sendReply(response: ServerResponse, status: number, reply: Reply): void {
  const body = JSON.stringify(reply)
  response.writeHead(status, { ...securityHeaders, 'Content-Type': 'application/json' }).end(body)
}
