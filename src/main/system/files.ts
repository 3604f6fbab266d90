import { randomUUID } from 'node:crypto'
import { mkdir, open, rename, rm, stat } from 'node:fs/promises'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'

/** Windows refuses to move or delete what a virus scanner, an indexer or a reader has open, mostly for a moment. */
const HELD_OPEN = ['EPERM', 'EACCES', 'EBUSY']
const RETRY_DELAYS_MS = [10, 20, 50, 100, 200, 400, 800, 1600]

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

export function isRefusedWrite(error: unknown): boolean {
  return ['EACCES', 'EPERM', 'EROFS'].includes(errorCode(error) ?? '')
}

/** The result of a file operation, or `fallback` where its path does not exist. */
export async function orIfMissing<Value, Fallback>(
  operation: Promise<Value>,
  fallback: Fallback,
): Promise<Value | Fallback> {
  try {
    return await operation
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return fallback
    throw error
  }
}

export async function exists(target: string): Promise<boolean> {
  return (await orIfMissing(stat(target), null)) !== null
}

/** Creates a file that must not exist yet, and returns once its content is on disk. */
export async function writeNewFile(file: string, content: string | Uint8Array): Promise<void> {
  const handle = await open(file, 'wx')
  try {
    await handle.writeFile(content)
    await handle.sync()
  } finally {
    await handle.close()
  }
}

/** On Windows, tries `operation` again for about three seconds while its file is held open. */
export async function whenReleased(
  operation: () => Promise<void>,
  platform = process.platform,
): Promise<void> {
  for (const delay of platform === 'win32' ? RETRY_DELAYS_MS : []) {
    try {
      return await operation()
    } catch (error) {
      if (!HELD_OPEN.includes(errorCode(error) ?? '')) throw error
      await setTimeout(delay)
    }
  }
  return operation()
}

export function move(from: string, to: string): Promise<void> {
  return whenReleased(() => rename(from, to))
}

/** Deletes a file, or a folder with all that it holds, if it exists. */
export function remove(target: string): Promise<void> {
  return whenReleased(() => rm(target, { recursive: true, force: true }))
}

/** Replaces a file in one step, so that a crash leaves its old or its new content. */
export async function replaceFile(file: string, content: string | Uint8Array): Promise<void> {
  await mkdir(path.dirname(file), { recursive: true })
  const temporary = path.join(path.dirname(file), `.${randomUUID()}.tmp`)
  try {
    await writeNewFile(temporary, content)
    await move(temporary, file)
  } finally {
    await rm(temporary, { force: true })
  }
}
