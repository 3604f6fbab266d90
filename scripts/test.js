import { readFileSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { fail, inCheckout, prepareCheckout, run, tool } from './checkout.js'
import { browserOnPath } from './find-programs.js'
import { withDisplay } from './with-display.js'

const { values: options } = parseArgs({ options: { 'forbid-skips': { type: 'boolean' } } })
const readReport = (name) => JSON.parse(readFileSync(inCheckout('test-results', name), 'utf8'))

function ensureBrowser() {
  if (browserOnPath()) return
  // Only root can add the system libraries that the browser needs without being asked for a password.
  const libraries = process.getuid?.() === 0 ? ['--with-deps'] : []
  if (!run(tool('@playwright/test', 'install', '--only-shell', ...libraries, 'chromium'))) {
    fail('No browser could be installed. Put Chromium or Chrome on PATH.')
  }
}

prepareCheckout()
const unitPassed = run(
  tool('vitest', 'run', '--reporter=default', '--reporter=json', '--outputFile=test-results/vitest.json'),
)
ensureBrowser()
const endToEndPassed = run(withDisplay(tool('@playwright/test', 'test')))
if (!unitPassed || !endToEndPassed) fail(`The ${unitPassed ? 'end-to-end' : 'unit'} tests failed.`)

const unit = readReport('vitest.json')
const skipped = unit.numPendingTests + unit.numTodoTests + readReport('playwright.json').stats.skipped
if (skipped > 0) {
  console.error(
    `Skipped tests: ${skipped}. They need Electron (npx install-electron) and a display, root on Linux, or the ` +
      'public sample files, Delta tables and notebooks of ../shared, which docs/testing.md describes.',
  )
  if (options['forbid-skips']) fail('No test may be skipped here.')
}
