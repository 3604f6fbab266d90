import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { findOnPath } from '../../scripts/find-programs.js'

const isWatched = process.env.PWDEBUG || process.argv.some((each) => /^--(headed|debug|ui)\b/.test(each))
// Workers do not get the command's arguments, but they do get its environment.
if (isWatched) process.env.TARN_SHOW_WINDOWS = '1'

/** Windows on one display take the focus from each other. With this, each worker has a display of its own. */
export const xvfb =
  process.platform === 'linux' && !process.env.TARN_SHOW_WINDOWS ? findOnPath(['Xvfb']) : undefined

/** Starts a virtual display for all that this process starts from now on. Gives the function that ends it. */
export async function startDisplay(program: string) {
  const server = spawn(
    program,
    ['-displayfd', '1', '-screen', '0', '1600x1000x24', '-nolisten', 'tcp', '-noreset'],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  )
  const closed = once(server, 'close')
  const number = await new Promise<string>((resolve, reject) => {
    createInterface(server.stdout).once('line', resolve)
    closed.then(() => reject(new Error('Xvfb ended before it gave a display.')), reject)
  })
  process.env.DISPLAY = `:${number}`
  process.env.XDG_SESSION_TYPE = 'x11'
  delete process.env.WAYLAND_DISPLAY
  return async () => {
    server.kill()
    await closed
  }
}
