// Takes the manual's pictures anew, in the desktop window. Arguments go to Playwright.
import { fail, prepareCheckout, run, tool } from './checkout.js'
import { withDisplay } from './with-display.js'

prepareCheckout()
const command = tool('@playwright/test', 'test', '--project=pictures', ...process.argv.slice(2))
if (!run(withDisplay(command), { env: { ...process.env, TARN_PICTURES: '1' } }))
  fail('The pictures could not be taken.')
