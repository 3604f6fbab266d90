import type { RequestInput, RequestName, RequestResult } from '@shared/contract'
import { fromProblem } from '@shared/errors'
import { bridge } from './bridge'

/** Sends one request of the contract. A failure is thrown as a TarnError. */
export async function call<Name extends RequestName>(
  name: Name,
  input: RequestInput<Name>,
  signal?: AbortSignal,
): Promise<RequestResult<Name>> {
  signal?.throwIfAborted()
  const id = crypto.randomUUID()
  const cancel = (): void => bridge.cancel(id)
  signal?.addEventListener('abort', cancel)
  try {
    const reply = await bridge.request(id, name, input)
    if (!reply.ok) throw fromProblem(reply.problem)
    return reply.value as RequestResult<Name>
  } finally {
    signal?.removeEventListener('abort', cancel)
  }
}
