import pLimit from 'p-limit'
import type { Bridge, Reply } from '@shared/contract'
import { toProblem, type Problem } from '@shared/errors'
import { routes, TOKEN_PARAMETER } from '@shared/transport'
import { shareEvents } from './http-events'

const UNREACHABLE: Problem = {
  message: 'The Tarn server is not answering.',
  hint: 'Start it again with tarn serve, and open the address that it prints.',
}

/** The contract over HTTP, for a page that `tarn serve` delivered. */
export function createHttpBridge(): Bridge {
  adoptToken()
  const pending = new Map<string, AbortController>()
  // A browser opens six connections to a host. One carries events, and one stays free to cancel a run.
  const limit = pLimit(4)

  return {
    async request(id, name, input) {
      const controller = new AbortController()
      pending.set(id, controller)
      const send = (): Promise<Reply> =>
        post(routes.request, JSON.stringify({ name, input }), controller.signal)
      try {
        return await (name === 'runs.cancel' ? send() : limit(send))
      } finally {
        pending.delete(id)
      }
    },
    // The server stops the work when its connection closes.
    cancel: (id) => pending.get(id)?.abort(),
    subscribe: shareEvents(() => fetch(routes.events, { headers: authorization() })),
    pathOf: () => null,
    upload: (file, signal) =>
      limit(() => post(`${routes.upload}?name=${encodeURIComponent(file.name)}`, file, signal)),
  }
}

async function post(route: string, body: string | File, signal: AbortSignal): Promise<Reply> {
  try {
    const response = await fetch(route, {
      method: 'POST',
      headers: {
        ...authorization(),
        'Content-Type': typeof body === 'string' ? 'application/json' : 'application/octet-stream',
      },
      body,
      signal,
    })
    return (await response.json()) as Reply
  } catch (error) {
    return { ok: false, problem: signal.aborted ? toProblem(error) : UNREACHABLE }
  }
}

/** Moves the token out of the address bar. A cookie would also go to every other port of this host. */
function adoptToken(): void {
  const url = new URL(location.href)
  const token = url.searchParams.get(TOKEN_PARAMETER)
  if (!token) return
  localStorage.setItem(TOKEN_PARAMETER, token)
  url.searchParams.delete(TOKEN_PARAMETER)
  history.replaceState(history.state, '', url)
}

function authorization(): Record<string, string> {
  return { Authorization: `Bearer ${localStorage.getItem(TOKEN_PARAMETER) ?? ''}` }
}
