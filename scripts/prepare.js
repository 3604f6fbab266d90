// npm runs this before it packs Tarn, for `npm pack` or to install it from a git URL. It also runs it after
// every install in a checkout, where there is nothing to do: `npm start` builds when it needs to.
import path from 'node:path'
import { inCheckout, prepareCheckout } from './checkout.js'

const { npm_command: command, npm_config_local_prefix: project = '.' } = process.env
const isOwnProject = path.relative(project, inCheckout()) === ''
if (command === 'pack' || !isOwnProject) prepareCheckout({ forPackage: command === 'pack' })
