import os from 'node:os'
import path from 'node:path'

/** Where settings and the demo live: the system's usual place, unless TARN_DATA_DIR names another. */
export function userDataFolder(): string {
  const { TARN_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env
  if (TARN_DATA_DIR) return path.resolve(TARN_DATA_DIR)
  if (process.platform === 'win32')
    return path.join(APPDATA || path.join(os.homedir(), 'AppData', 'Roaming'), 'Tarn')
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Application Support', 'Tarn')
  return path.join(XDG_DATA_HOME || path.join(os.homedir(), '.local', 'share'), 'tarn')
}
