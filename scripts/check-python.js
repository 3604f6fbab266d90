import { pythonEnvironment, run } from './checkout.js'

const tools = pythonEnvironment('lint')
const checks = [
  ['ruff', 'check'],
  ['ruff', 'format', '--check'],
  ['mypy', '--python-executable', pythonEnvironment('spark', 'dataframes', 'spark-tests')],
]
const results = checks.map((check) => run([tools, '-m', ...check]))
if (results.includes(false)) process.exitCode = 1
