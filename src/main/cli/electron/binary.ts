import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/** The Electron binary, if it is on disk. Asking its package would start a download that may never end. */
export function installedElectron(packageFolder: string): string | undefined {
  const pathFile = path.join(packageFolder, 'path.txt')
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron'
  const binary = path.join(process.env.ELECTRON_OVERRIDE_DIST_PATH || path.join(packageFolder, 'dist'), name)
  return existsSync(binary) ? binary : undefined
}
