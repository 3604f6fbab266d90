import { spawn } from 'node:child_process'
import type { EventEmitter } from 'node:events'
import { realpath, rename, writeFile } from 'node:fs/promises'
import path from 'node:path'
import { z } from 'zod'
import { TarnError } from '@shared/errors'
import { exists } from '../system/files'
import { parseJson } from '../system/parse-json'
import { createScratchFolder } from '../system/scratch-folder'

/** What Node's child processes and Electron's utility processes have in common. */
export interface StartedProcess extends EventEmitter {
  stdout: NodeJS.ReadableStream | null
  kill(): boolean
}

/** Runs a script with an empty environment, and with a pipe for its stdout alone. */
export type StartProcess = (script: string, argument: string, flags: string[]) => StartedProcess

/** Where the Python that comes with Tarn is, and how to give it a process. */
export interface PythonHost {
  /** The absolute path of resources/. */
  resources: string
  /** The desktop package cannot act as Node, so it brings a way of its own. */
  desktop?: { startProcess?: StartProcess }
}

export interface PythonJob {
  /** Its last expression is the result. It can import the packages of resources/spark. */
  code: string
  /** Answers `tarn_host.ask`. The questions are untrusted. */
  answer?: (question: string) => Promise<string>
  /** Time spent on answers does not count. */
  seconds?: number
  megabytes?: number
}

const DEFAULT_SECONDS = 120
const DEFAULT_MEGABYTES = 1024
const MAX_LINE = 32 * 2 ** 20
const MAX_QUESTIONS = 2000
const FLUSH_MS = 500

const messageSchema = z.union([
  z.object({ question: z.string() }),
  z.object({ result: z.string() }),
  z.object({ failure: z.string() }),
  z.object({ outOfMemory: z.literal(true) }),
])

/**
 * Runs Python that may be anyone's. It has a file system in memory and a JavaScript realm with nothing of
 * Node's in it, inside a process of its own. What it gives back is untrusted text.
 */
export async function runPython(host: PythonHost, job: PythonJob, signal: AbortSignal): Promise<string> {
  const resources = await realpath(host.resources)
  const runtime = path.join(resources, 'python')
  if (!(await exists(path.join(runtime, 'ready')))) {
    throw new TarnError('The Python that comes with Tarn is not set up.', {
      hint: 'In a checkout, run "npm run setup" while a Python package index can be reached. Otherwise install Tarn again.',
    })
  }
  const scratch = await createScratchFolder()
  try {
    const { code, megabytes = DEFAULT_MEGABYTES } = job
    const packages = path.join(resources, 'spark')
    const settings = { code, megabytes, runtime, packages, parent: process.pid }
    await writeFile(path.join(scratch.path, 'job.json'), JSON.stringify(settings))
    signal.throwIfAborted()
    const start = host.desktop?.startProcess ?? startNode
    const script = path.join(resources, 'sandbox', 'process.cjs')
    const child = start(script, scratch.path, guardFlags([resources, scratch.path]))
    return await readResult(child, job, scratch.path, signal).finally(() => child.kill())
  } finally {
    await scratch.remove()
  }
}

/** In case code escapes its realm: where Node can, it denies everything but reading these folders. */
function guardFlags(readable: string[]): string[] {
  const flags = ['--disallow-code-generation-from-strings']
  if (process.versions.electron || !process.allowedNodeEnvironmentFlags.has('--permission')) return flags
  return [...flags, '--permission', '--allow-worker', ...readable.map((each) => `--allow-fs-read=${each}`)]
}

const startNode: StartProcess = (script, argument, flags) =>
  spawn(process.execPath, [...flags, script, argument], {
    cwd: argument,
    env: {},
    stdio: ['ignore', 'pipe', 'ignore'],
    windowsHide: true,
  })

function readResult(
  child: StartedProcess,
  job: PythonJob,
  folder: string,
  signal: AbortSignal,
): Promise<string> {
  const { seconds = DEFAULT_SECONDS, megabytes = DEFAULT_MEGABYTES } = job
  let timer: NodeJS.Timeout | undefined
  let onAbort = (): void => undefined

  return new Promise<string>((resolve, reject) => {
    const fail = (message: string): void => reject(new TarnError(message))
    let [millisecondsLeft, runningSince, questions, unread] = [seconds * 1000, 0, 0, '']

    function startClock(): void {
      runningSince = Date.now()
      timer = setTimeout(fail, millisecondsLeft, `Python was stopped after ${seconds} seconds.`).unref()
    }

    async function answer(question: string): Promise<void> {
      clearTimeout(timer)
      millisecondsLeft -= Date.now() - runningSince
      if (++questions > MAX_QUESTIONS) return fail('Python asked about too many files and tables.')
      const file = path.join(folder, String(questions))
      await writeFile(`${file}.part`, (await job.answer?.(question)) ?? '')
      startClock()
      await rename(`${file}.part`, file)
    }

    function receive(line: string): void {
      const message = messageSchema.safeParse(parseJson(line)).data
      if (!message) return
      if ('question' in message) answer(message.question).catch(reject)
      else if ('result' in message) resolve(message.result)
      else if ('outOfMemory' in message) fail(`Python was stopped at ${megabytes} MB of memory.`)
      else
        reject(
          new TarnError(
            `Python failed: ${message.failure.trim().split('\n').at(-1)?.slice(0, 500)}`,
            {},
            { cause: message.failure },
          ),
        )
    }

    child.stdout?.setEncoding('utf8').on('data', (chunk: string) => {
      const lines = chunk.split('\n')
      lines[0] = unread + lines[0]
      unread = lines.pop() ?? ''
      if (unread.length > MAX_LINE) fail('Python gave more output than Tarn accepts.')
      else lines.forEach(receive)
    })
    // Its last line may still be in the pipe.
    child.once('exit', () => setTimeout(fail, FLUSH_MS, 'Python ended without an answer.'))
    child.once('error', reject)
    onAbort = () => reject(signal.reason as Error)
    signal.addEventListener('abort', onAbort)
    startClock()
  }).finally(() => {
    clearTimeout(timer)
    signal.removeEventListener('abort', onAbort)
  })
}

/** Python code that gives `request` to the `answer` of a package of resources/spark, all as JSON. */
export function callCode(packageName: string, request: unknown): string {
  const encoded = Buffer.from(JSON.stringify(request)).toString('hex')
  return `from json import dumps, loads
from ${packageName}.__main__ import answer
dumps(answer(loads(bytes.fromhex("${encoded}"))))`
}
