import { SCRATCH_PREFIX } from '../../../shared/machine-faults'

/**
 * A script to run before Tarn. Removing the scratch folder, which is the last step of closing, never ends. Once it has
 * begun, the clock moves on to the last timer of eight seconds.
 */
export const STUCK_QUIT = `
  const files = require('node:fs/promises')
  const [realTimeout, realRemove] = [setTimeout, files.rm]
  let onDeadline
  globalThis.setTimeout = (callback, delay, ...rest) => {
    if (delay !== 8000) return realTimeout(callback, delay, ...rest)
    onDeadline = callback
    return realTimeout(() => {}, delay)
  }
  files.rm = async (target, options) => {
    await realRemove(target, options)
    if (!require('node:path').basename(target).startsWith('${SCRATCH_PREFIX}' + process.pid + '-')) return
    setInterval(() => {}, 1000)
    require('node:fs').writeSync(1, 'Passed 8000 ms\\n')
    onDeadline()
    await new Promise(() => {})
  }
`
