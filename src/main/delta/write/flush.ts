import { open } from 'node:fs/promises'

export function flushFile(file: string): Promise<void> {
  // Windows flushes only a handle that may write.
  return flush(file, 'r+')
}

/** Makes a folder's new entries survive a power cut, where the system allows it: Windows and some drives do not. */
export function flushFolder(folder: string): Promise<void> {
  return flush(folder, 'r').catch(() => undefined)
}

async function flush(target: string, flags: string): Promise<void> {
  const handle = await open(target, flags)
  try {
    await handle.sync()
  } finally {
    await handle.close()
  }
}
