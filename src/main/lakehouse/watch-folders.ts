import { type FSWatcher, watch, type WatchEventType } from 'node:fs'
import path from 'node:path'

export interface FolderListener {
  /** `name` is null where the system cannot tell which entry changed. */
  changed(kind: WatchEventType, name: string | null): void
  failed(): void
}

/** Watches the entries of one folder, given by its portable path, and returns the function that stops it. */
export type WatchFolder = (folder: string, listener: FolderListener) => () => void

export function watchFolders(root: string, platform = process.platform): WatchFolder {
  return platform === 'win32' ? throughRoot(root) : oneByOne(root)
}

/** A recursive watcher would cost a handle for every file on Linux. */
function oneByOne(root: string): WatchFolder {
  return (folder, listener) => {
    const watcher = watch(path.join(root, folder), { persistent: false }, (kind, name) =>
      listener.changed(kind, name),
    )
    watcher.on('error', () => listener.failed())
    return () => watcher.close()
  }
}

/** Windows will not move a folder while one below it is watched, so a watched log would bar erasing its table. */
function throughRoot(root: string): WatchFolder {
  const listeners = new Map<string, FolderListener>()
  let watcher: FSWatcher | undefined

  function tell(kind: WatchEventType, entry: string | null): void {
    if (entry === null) return [...listeners.values()].forEach((listener) => listener.changed(kind, null))
    const { dir, base } = path.posix.parse(entry.replaceAll('\\', '/'))
    listeners.get(dir || '.')?.changed(kind, base)
  }

  return (folder, listener) => {
    watcher ??= watch(root, { persistent: false, recursive: true }, tell).on('error', () =>
      [...listeners.values()].forEach((each) => each.failed()),
    )
    listeners.set(folder, listener)
    return () => {
      listeners.delete(folder)
      if (listeners.size > 0) return
      watcher?.close()
      watcher = undefined
    }
  }
}
