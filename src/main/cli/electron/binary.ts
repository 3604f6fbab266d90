import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/** The folder of the npm package `electron`, which npm may put inside Tarn's own folder or beside it. */
export function electronPackage(root: string): string {
  const searched = createRequire(path.join(root, 'package.json')).resolve.paths('electron/package.json') ?? []
  const folders = searched.map((folder) => path.join(folder, 'electron'))
  return folders.find((folder) => existsSync(folder)) ?? path.join(root, 'node_modules/electron')
}

/** The Electron binary, if it is on disk. Asking its package would start a download that may never end. */
export function installedElectron(packageFolder: string): string | undefined {
  const pathFile = path.join(packageFolder, 'path.txt')
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : ''
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH
  // The installer writes path.txt last. Without it, the binary may be there but cut short, or lack its libraries.
  if (!name && !override) return undefined
  const binary = path.join(override || path.join(packageFolder, 'dist'), name || 'electron')
  return existsSync(binary) ? binary : undefined
}
