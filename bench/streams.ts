// Does a stream slow down as it ages? Compares a lakehouse after 100 micro-batches with one after many.
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { inTurns, mean, median, memoryInUse, milliseconds } from './harness/measure'
import { report } from './harness/report'
import { StreamLakehouse } from './stream-lakehouse'

const FEW = 100
/** Enough to take in checkpoints and compactions, whose cost only the mean shows. */
const ROUNDS = 40

const { values } = parseArgs({ options: { batches: { type: 'string', default: '10000' } } })
const many = Number(values.batches)
if (!Number.isInteger(many) || many < FEW) throw new Error(`--batches takes a whole number from ${FEW} up.`)

async function advance(stream: StreamLakehouse, batches: number): Promise<void> {
  const times: number[] = []
  while (stream.batches < batches) {
    times.push(await milliseconds(() => stream.runBatch()))
    if (stream.batches % 250 > 0) continue
    const { heap, resident } = memoryInUse()
    const [time, ...sizes] = [mean(times.splice(0)), heap, resident].map(Math.round)
    console.error(
      `${stream.batches} batches: ${time} ms each; heap and resident size ${sizes.join(' and ')} MB`,
    )
  }
}

const folder = await mkdtemp(path.join(tmpdir(), 'tarn-bench-'))
const young = await StreamLakehouse.create(path.join(folder, 'young'))
const old = await StreamLakehouse.create(path.join(folder, 'old'))
try {
  await advance(young, FEW)
  await advance(old, FEW)
  const before = memoryInUse()
  await advance(old, many)
  const after = memoryInUse()

  const [early = [], late = []] = await inTurns([young, old], ROUNDS, async (stream) => ({
    open: await milliseconds(() => stream.openTables()),
    batch: await milliseconds(() => stream.runBatch()),
  }))
  for (const stream of [young, old]) await stream.verify()

  const compare = (kind: 'open' | 'batch', average: typeof mean): { base: number; value: number } => ({
    base: average(early.map((sample) => sample[kind])),
    value: average(late.map((sample) => sample[kind])),
  })
  report({ base: `After ${FEW}`, value: `After ${many.toLocaleString('en-US')}` }, [
    { measure: 'Open both tables, median ms', ...compare('open', median), limit: 2 },
    { measure: 'One more batch, median ms', ...compare('batch', median), limit: 2 },
    { measure: 'One more batch, mean ms', ...compare('batch', mean), limit: 2 },
    { measure: 'JavaScript heap, MB', base: before.heap, value: after.heap, limit: 1.25 },
    { measure: 'Resident size, MB', base: before.resident, value: after.resident, limit: 1.25 },
  ])
} finally {
  await Promise.all([young.close(), old.close()])
  await rm(folder, { recursive: true, force: true })
}
