import { prepareCheckout } from './checkout.js'

prepareCheckout()
