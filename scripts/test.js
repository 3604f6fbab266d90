import { spawn } from 'node:child_process'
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

function start([program, ...args], stdio) {
  const child = spawn(program, args, { cwd: inCheckout(), stdio })
  child.on('error', (error) => console.error(`${program} could not be started: ${error.message}`))
  return { child, passed: new Promise((resolve) => child.on('close', (code) => resolve(code === 0))) }
}

/** Keeps what a child prints until the function that this gives is called. An unread pipe would halt the child. */
function holdOutput({ stdout, stderr }) {
  let held = []
  const print = (chunk) => (held ? held.push(chunk) : process.stdout.write(chunk))
  for (const stream of [stdout, stderr]) stream.on('data', print)
  return () => {
    process.stdout.write(Buffer.concat(held))
    held = null
  }
}

prepareCheckout()
ensureBrowser()
// Side by side, each suite uses the cores while the other waits.
const reporters = ['--reporter=default', '--reporter=json', '--outputFile=test-results/vitest.json']
const unitTests = start(tool('vitest', 'run', ...reporters), 'inherit')
const endToEndTests = start(withDisplay(tool('@playwright/test', 'test')), ['ignore', 'pipe', 'pipe'])
const showEndToEnd = holdOutput(endToEndTests.child)
const unitPassed = await unitTests.passed
showEndToEnd()
const endToEndPassed = await endToEndTests.passed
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
