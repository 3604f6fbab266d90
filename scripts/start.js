import { prepareCheckout } from './checkout.js'

prepareCheckout()
// npm runs scripts in the checkout, but a folder argument is relative to where the user typed it.
process.chdir(process.env.INIT_CWD ?? '.')
process.argv.splice(2, 0, 'open', '--demo-first')
await import('../bin/tarn.js')
