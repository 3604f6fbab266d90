// Runs test/install. Arguments go to Playwright.
import { fail, prepareCheckout, run, tool } from './checkout.js'
import { withDisplay } from './with-display.js'

prepareCheckout()
const tests = tool('@playwright/test', 'test', '--config', 'test/install', ...process.argv.slice(2))
if (!run(withDisplay(tests))) fail('The install tests failed.')
