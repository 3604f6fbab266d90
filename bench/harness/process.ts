import { spawn, type SpawnOptions } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'

export type CommandLine = [program: string, ...args: string[]]

export interface ProcessRun {
  seconds: number
  /** Of the process and its descendants together. NaN where there is no /proc to read it from. */
  peakMegabytes: number
  stdout: string
}

const SAMPLE_MS = 50

export function tarn(...args: string[]): CommandLine {
  return [process.execPath, path.resolve('bin/tarn.js'), ...args]
}

/** Times a program from its start to its exit. Throws with what it printed if it fails. */
export async function runProcess(
  [program, ...args]: CommandLine,
  options: Pick<SpawnOptions, 'cwd' | 'env'> = {},
): Promise<ProcessRun> {
  const start = performance.now()
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] })
  let [stdout, stderr, peak, end] = ['', '', 0, start]
  child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text))
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text))
  child.on('exit', () => (end = performance.now()))
  const sampler = setInterval(() => (peak = Math.max(peak, highWaterBytes(String(child.pid)))), SAMPLE_MS)
  await once(child, 'close').finally(() => clearInterval(sampler))
  if (child.exitCode !== 0) {
    const outcome = child.signalCode ?? `exit code ${child.exitCode}`
    throw new Error(`${[program, ...args].join(' ')} ended with ${outcome}:\n${stdout}${stderr}`)
  }
  return { seconds: (end - start) / 1000, peakMegabytes: peak / 1e6 || NaN, stdout }
}

/** The kernel keeps each process's greatest resident size, so a peak between two samples is not missed. */
function highWaterBytes(pid: string): number {
  try {
    const kibibytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [],
    )
    return children.reduce((sum, child) => sum + highWaterBytes(child), Number(kibibytes) * 1024)
  } catch {
    // The process or one of its threads has just ended, or this is not Linux.
    return 0
  }
}
