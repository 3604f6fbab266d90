import { randomUUID } from 'node:crypto'
import { createWriteStream } from 'node:fs'
import { rm } from 'node:fs/promises'
import path from 'node:path'
import { pipeline } from 'node:stream/promises'
import { TarnError } from '@shared/errors'
import { errorCode, move } from '../../system/files'

/** A failed or cancelled export leaves no part of itself, and an earlier file of that name as it was. */
export async function writeExport(
  bytes: AsyncIterable<Uint8Array>,
  file: string,
  signal: AbortSignal,
): Promise<void> {
  const temporary = path.join(path.dirname(file), `.${randomUUID()}.tmp`)
  try {
    await pipeline(bytes, createWriteStream(temporary), { signal })
    await move(temporary, file)
  } catch (cause) {
    if (signal.aborted || !errorCode(cause)) throw cause
    const hint =
      'Check that its folder exists, has room and can be written to, and that no program has the file open.'
    throw new TarnError(`${file} cannot be written (${errorCode(cause)}).`, { hint }, { cause })
  } finally {
    await rm(temporary, { force: true }).catch(() => undefined)
  }
}
