import type { IncomingMessage } from 'node:http'
import type { Reply } from '@shared/contract'
import { toProblem } from '@shared/errors'
import { describeStaged } from '../../lakehouse/import/describe-staged'
import type { Workspace } from '../../lakehouse/workspace'

/** Streams the body to the scratch folder, and answers as `import.stage` does. */
export async function receiveUpload(
  workspace: Pick<Workspace, 'lakehouse'>,
  request: IncomingMessage,
): Promise<Reply> {
  const name = new URL(request.url ?? '', 'http://localhost').searchParams.get('name') ?? ''
  try {
    const { lakehouse } = workspace
    // A failure must leave the connection open, or the sender never sees the reason.
    const staged = await lakehouse.staged.receive(name, () => request.iterator({ destroyOnReturn: false }))
    return { ok: true, value: await describeStaged(lakehouse, staged) }
  } catch (error) {
    request.resume()
    return { ok: false, problem: toProblem(error) }
  }
}
