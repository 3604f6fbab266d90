import path from 'node:path'
import { version } from '../../../package.json'

// Every bundle of the main process is written straight into out/main.
const root = path.resolve(__dirname, '../..')

/** Where the parts of this copy of Tarn are. */
export const installation = {
  version,
  root,
  resources: path.join(root, 'resources'),
  renderer: path.join(root, 'out/renderer'),
  preload: path.join(root, 'out/preload/index.cjs'),
}
