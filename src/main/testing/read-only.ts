import { chmodSync } from 'node:fs'

const NOBODY = 65534

/** A folder's permissions do not stop writes on Windows. */
export const hasFolderPermissions = process.platform !== 'win32'

/** Does `work` while nothing can be added to the folder. Root, whom permissions do not bind, steps down for it. */
export async function whileReadOnly<Result>(folder: string, work: () => Promise<Result>) {
  const isRoot = process.geteuid?.() === 0
  chmodSync(folder, 0o555)
  if (isRoot) process.seteuid?.(NOBODY)
  try {
    return await work()
  } finally {
    if (isRoot) process.seteuid?.(0)
    chmodSync(folder, 0o755)
  }
}
