import { execFile } from 'node:child_process'
import path from 'node:path'
import { fromProblem, type Problem, TarnError } from '@shared/errors'
import type { Plan } from './plan'

/** sqlglot's syntax tree changes between releases, and the translation is tested with this one. */
export const SQLGLOT_VERSION = '30.41.0'

const INSTALL = `-m pip install sqlglot==${SQLGLOT_VERSION}`
const PROBE = `
import importlib.util, sys
if sys.version_info >= (3, 11):
    print(__import__("sqlglot").__version__ if importlib.util.find_spec("sqlglot") else "none")`

export interface SparkJob {
  script: string
  notebook: string
}

/** Has the Python package in resources/spark translate a plan. */
export async function runExporter(resources: string, plan: Plan, signal: AbortSignal): Promise<SparkJob> {
  // Python imports from its working folder, so that must never be the user's.
  const folder = path.join(resources, 'spark')
  const python = await findPython(folder, signal)
  const printed = await run(python, ['-B', '-m', 'exporter'], { folder, signal, input: JSON.stringify(plan) })
  const answer = JSON.parse(printed) as SparkJob | { problem: Problem }
  if ('problem' in answer) throw fromProblem(answer.problem)
  return answer
}

async function findPython(folder: string, signal: AbortSignal): Promise<string> {
  const chosen = process.env.TARN_PYTHON
  const candidates = chosen
    ? [/[\\/]/.test(chosen) ? path.resolve(chosen) : chosen]
    : ['python3', 'python', 'py']
  let lacking: TarnError | undefined
  for (const python of candidates) {
    const version = (await run(python, ['-c', PROBE], { folder, signal }).catch(() => '')).trim()
    signal.throwIfAborted()
    if (version === SQLGLOT_VERSION) return python
    if (version === '') continue
    lacking ??= new TarnError(`Export needs sqlglot ${SQLGLOT_VERSION}, and ${python} has ${version}.`, {
      hint: `Run "${python} ${INSTALL}", or install it in a virtual environment and set TARN_PYTHON to that Python.`,
    })
  }
  const where = chosen ? `TARN_PYTHON (${chosen}) is not one` : 'none was found'
  throw (
    lacking ??
    new TarnError(`Export needs Python 3.11 or later, and ${where}.`, {
      hint: `Install it from python.org and run "python3 ${INSTALL}". TARN_PYTHON names a Python that is not on the PATH.`,
    })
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
