// Builds the desktop package for this system into dist/. Arguments go to electron-builder.
import { fail, prepareCheckout, run, tool } from './checkout.js'

prepareCheckout({ forPackage: true })
if (!run(tool('electron-builder', '--publish', 'never', ...process.argv.slice(2))))
  fail('The desktop package did not build.')
