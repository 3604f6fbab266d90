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
  return {
    printed,
    async stop(signal?: NodeJS.Signals) {
      child.kill(signal)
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

/** What a package must hold of resources/: all that git tracks, and so no caches. */
export function trackedResources() {
  const listing = execFileSync('git', ['ls-files'], { cwd: path.join(root, 'resources'), encoding: 'utf8' })
  return listing.trim().split('\n').sort()
}
