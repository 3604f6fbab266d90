import path from 'node:path'
import { expect, it } from 'vitest'
import { hasSignals, serve } from '../cli/faults/testing/processes'
import { temporaryFolder } from '../testing/fixtures'
import { STUCK_QUIT } from './testing/stuck-quit'

it.runIf(hasSignals)('ends a command whose closing is stuck, once the deadline has passed', async () => {
  const hooks = path.join(temporaryFolder({ 'hooks.cjs': STUCK_QUIT }), 'hooks.cjs')
  const { child, ended } = await serve(temporaryFolder(), {
    NODE_OPTIONS: `--require ${JSON.stringify(hooks)}`,
  })
  child.kill('SIGTERM')
  expect(await ended).toMatchObject({ code: 1, stdout: expect.stringContaining('Passed 8000 ms') })
})
