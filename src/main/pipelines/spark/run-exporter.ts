import { execFile } from 'node:child_process'
import path from 'node:path'
import { fromProblem, type Problem, TarnError } from '@shared/errors'
import { callCode, type PythonHost, runPython } from '../../python/sandbox'
import type { Plan } from './plan'

/** sqlglot's syntax tree changes between releases, and the translation is tested with this one. */
export const SQLGLOT_VERSION = '30.41.0'

const PROBE = `
import importlib.util, sys
if sys.version_info >= (3, 11):
    print(__import__("sqlglot").__version__ if importlib.util.find_spec("sqlglot") else "none")`

export interface SparkJob {
  script: string
  notebook: string
}

/** Has the Python package in resources/spark translate a plan, on Tarn's Python or on TARN_PYTHON. */
export async function runExporter(host: PythonHost, plan: Plan, signal: AbortSignal): Promise<SparkJob> {
  const chosen = process.env.TARN_PYTHON
  const printed = chosen
    ? await runOnChosen(chosen, host.resources, plan, signal)
    : await runPython(host, { code: callCode('exporter', plan) }, signal)
  const answer = JSON.parse(printed) as SparkJob | { problem: Problem }
  if ('problem' in answer) throw fromProblem(answer.problem)
  return answer
}

async function runOnChosen(
  chosen: string,
  resources: string,
  plan: Plan,
  signal: AbortSignal,
): Promise<string> {
  // Python imports from its working folder, so that must never be the user's.
  const folder = path.join(resources, 'spark')
  const python = /[\\/]/.test(chosen) ? path.resolve(chosen) : chosen
  const version = (await run(python, ['-c', PROBE], { folder, signal }).catch(() => '')).trim()
  signal.throwIfAborted()
  if (version === SQLGLOT_VERSION)
    return run(python, ['-B', '-m', 'exporter'], { folder, signal, input: JSON.stringify(plan) })
  throw new TarnError(
    version === ''
      ? `Export needs Python 3.11 or later, and TARN_PYTHON (${chosen}) is not one.`
      : `Export needs sqlglot ${SQLGLOT_VERSION}, and ${python} has ${version}.`,
    {
      hint: `Unset TARN_PYTHON to use the Python that comes with Tarn, or name one that has had "pip install sqlglot==${SQLGLOT_VERSION}".`,
    },
  )
}

function run(
  python: string,
  args: string[],
  { folder, signal, input }: { folder: string; signal: AbortSignal; input?: string },
): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { cwd: folder, signal, maxBuffer: Infinity, windowsHide: true }
    const child = execFile(python, args, options, (error, stdout, stderr) => {
      if (!error) resolve(stdout)
      else if (signal.aborted) reject(signal.reason as Error)
      else reject(new TarnError(`The exporter failed: ${stderr.trim().split('\n').at(-1) || error.message}`))
    })
    // A Python that ends early closes the pipe, and its own error says more.
    child.stdin?.on('error', () => undefined).end(input)
  })
}
