import { execFileSync } from 'node:child_process'
import { inCheckout, run } from './checkout.js'

function environment(...names) {
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }
  return execFileSync(
    process.execPath,
    [inCheckout('scripts/python-environment.js'), ...names],
    options,
  ).trim()
}

const tools = environment('lint')
const checks = [
  ['ruff', 'check'],
  ['ruff', 'format', '--check'],
  ['mypy', '--python-executable', environment('spark', 'dataframes')],
]
const results = checks.map((check) => run([tools, '-m', ...check]))
if (results.includes(false)) process.exitCode = 1
