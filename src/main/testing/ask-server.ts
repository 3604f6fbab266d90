import type { Reply, RequestName } from '@shared/contract'
import { routes, TOKEN_PARAMETER } from '@shared/transport'

/** Asks a `tarn serve` as its page does. `address` is the one that it printed. */
export async function askServer(address: string, name: RequestName, input: unknown = {}) {
  const url = new URL(address)
  const response = await fetch(new URL(routes.request, url), {
    method: 'POST',
    headers: { Authorization: `Bearer ${url.searchParams.get(TOKEN_PARAMETER)}` },
    body: JSON.stringify({ name, input }),
  })
  return (await response.json()) as Reply
}
