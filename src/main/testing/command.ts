import { spawn } from 'node:child_process'
import { once } from 'node:events'
import path from 'node:path'
import { onTestFinished } from 'vitest'
import { temporaryFolder } from './fixtures'

const launcher = path.resolve(import.meta.dirname, '../../../bin/tarn.js')

/** Starts the built command, with a data folder of its own and no display. `npm test` builds it first. */
export function startTarn(args: string[], env: NodeJS.ProcessEnv = {}, cwd?: string) {
  const child = spawn(process.execPath, [launcher, ...args], {
    cwd,
    env: { ...process.env, TARN_DATA_DIR: temporaryFolder(), DISPLAY: '', WAYLAND_DISPLAY: '', ...env },
  })
  const output = { stdout: '', stderr: '' }
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
  const ended = once(child, 'close').then(() => ({ code: child.exitCode, ...output }))
  onTestFinished(async () => {
    child.kill()
    await ended
  })

  async function printed(stream: keyof typeof output, text: string) {
    while (!output[stream].includes(text)) {
      const hasEnded = await Promise.race([once(child[stream], 'data').then(() => false), ended])
      if (hasEnded) throw new Error(`tarn ended without printing "${text}": ${output.stderr}`)
    }
    return output[stream]
  }
  return { child, ended, printed }
}

export function tarn(...args: string[]) {
  return startTarn(args).ended
}
