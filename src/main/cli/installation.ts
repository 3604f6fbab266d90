import path from 'node:path'
import { version } from '../../../package.json'

// Every bundle of the main process is written straight into out/main.
const root = path.resolve(__dirname, '../..')

/** Where the parts of this copy of Tarn are. */
export const installation = {
  version,
  root,
  // In the desktop package these lie beside the archive, where Python can read them.
  resources: path.join(root.replace(/\.asar$/, '.asar.unpacked'), 'resources'),
  renderer: path.join(root, 'out/renderer'),
  preload: path.join(root, 'out/preload/index.cjs'),
}
