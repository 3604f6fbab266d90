import type { RequestInput, RequestName, RequestResult } from '@shared/contract'
import { fromProblem, TarnError } from '@shared/errors'
import { confirmLeaving } from '../app/unsaved-store'
import { bridge } from './bridge'

const LEAVING_THE_FOLDER: RequestName[] = ['folder.open', 'folder.openDemo', 'folder.close']

/** Sends one request of the contract. A failure is thrown as a TarnError. */
export async function call<Name extends RequestName>(
  name: Name,
  input: RequestInput<Name>,
  signal?: AbortSignal,
): Promise<RequestResult<Name>> {
  if (LEAVING_THE_FOLDER.includes(name) && !(await confirmLeaving()))
    throw new TarnError('The folder stays open, with its unsaved changes.', { code: 'cancelled' })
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
