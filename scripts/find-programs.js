import { existsSync } from 'node:fs'
import path from 'node:path'

export function findOnPath(names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter)
  const extension = process.platform === 'win32' ? '.exe' : ''
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name + extension)))
    .find(existsSync)
}

export function browserOnPath() {
  return findOnPath(['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'])
}
