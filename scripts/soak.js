import { parseArgs } from 'node:util'
import { fail, prepareCheckout, run, tool } from './checkout.js'

const { values: options } = parseArgs({
  options: { kills: { type: 'string', default: '200' }, seed: { type: 'string', default: '1' } },
})
if (![options.kills, options.seed].every((value) => /^[1-9]\d*$/.test(value)))
  fail('--kills and --seed take whole numbers from 1.')

prepareCheckout()
const env = { ...process.env, TARN_SOAK_KILLS: options.kills, TARN_SOAK_SEED: options.seed }
if (!run(tool('vitest', 'run', '--reporter=verbose', 'src/main/cli/faults/kills.test.ts'), { env }))
  fail('The soak failed.')
