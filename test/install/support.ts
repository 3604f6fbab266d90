import { execFileSync, spawn, type SpawnOptions } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, statSync } from 'node:fs'
import path from 'node:path'
import { root } from '../../e2e/support/lakehouses'

/** Starts a program and gathers what it prints. */
export function start(program: string, args: string[], options: SpawnOptions) {
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] })
  const printed = { stdout: '', stderr: '' }
  child.stdout.on('data', (chunk) => (printed.stdout += chunk))
  child.stderr.on('data', (chunk) => (printed.stderr += chunk))
  const exited = once(child, 'exit')
  const hasEnded = () => child.exitCode !== null || child.signalCode !== null
  return {
    printed,
    hasEnded,
    /** A detached program is stopped with all that it started. */
    async stop(signal?: NodeJS.Signals) {
      if (!hasEnded()) process.kill(options.detached ? -child.pid! : child.pid!, signal)
      await exited
    },
  }
}

export function filesIn(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(path.join(folder, name)).isFile())
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort()
}

/** What a package must hold of resources/: all that git tracks and the Python that set-up adds, but no caches. */
export function shippedResources() {
  const listing = execFileSync('git', ['ls-files'], { cwd: path.join(root, 'resources'), encoding: 'utf8' })
  const python = filesIn(path.join(root, 'resources/python')).map((name) => `python/${name}`)
  return [...listing.trim().split('\n'), ...python].sort()
}
