import type { StagedFile } from '@shared/contract/import'
import { fromProblem, TarnError } from '@shared/errors'
import { bridge } from '../api/bridge'
import { call } from '../api/call'

/** Hands a file to the main process: by its path on the desktop, and as an upload from a browser. */
export async function stageFile(file: File, signal: AbortSignal): Promise<StagedFile> {
  const path = bridge.pathOf(file)
  if (path) return call('import.stage', { path }, signal)
  if (!bridge.upload)
    throw new TarnError(`${file.name} is not on a disk.`, { hint: 'Save it, then import it.' })
  const reply = await bridge.upload(file, signal)
  if (!reply.ok) throw fromProblem(reply.problem)
  return reply.value as StagedFile
}
